using System.Text;
using Foothold.Formats.Gis;
using Foothold.Formats.Inputs;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Reading;

/// <summary>Opens a file as a table. Its contents decide the format, whatever its name.</summary>
internal sealed class TableOpener(SourceFiles files, ReadLog log)
{
    private const int MostTitleRows = 50;

    /// <param name="score">How much a row looks like the headings that are wanted; 0 for not at all.</param>
    public Table Open(TableSpec spec, Func<string[], int> score)
    {
        var layout = Layout(spec, files.Load(spec.Path), score);
        var rows = layout.Open();
        try
        {
            for (var row = 0; row <= layout.TitleRows; row++)
            {
                rows.Read();
            }

            return new Table(spec, layout, rows, log);
        }
        catch
        {
            rows.Dispose();
            throw;
        }
    }

    public Table Open(TableSpec spec, IReadOnlyList<Column> columns) => Open(spec, row => Column.Recognised(columns, spec, row));

    /// <summary>The layer that the scenario names, or the only one, or the one that is called like the table.</summary>
    private static string Choose(TableSpec spec, SourceFile file, string noun, List<string> names)
    {
        var wanted = spec.Layer ?? spec.Key;
        bool Is(string name) => name.Trim().Equals(wanted, StringComparison.OrdinalIgnoreCase);
        var chosen = names.Find(Is) ?? names.Find(name => Is(Path.GetFileName(name)) || Is(Path.GetFileNameWithoutExtension(name)));
        return chosen ?? (names.Count == 1 && spec.Layer is null ? names[0] : throw (names.Count == 0
            ? new InputException(file.Name, null, $"The file has no {noun} with data.", "Check that it is the right file.")
            : new InputException(
                file.Name, null, spec.Layer is null ? $"The file has more than one {noun}." : $"There is no {noun} {Phrases.Quote(spec.Layer)}.",
                $"Choose one of {Phrases.Some(names, 20)}: {spec.With($"\"layer\": {Phrases.Quote(names[0])}")}.")));
    }

    /// <summary>Finds the row of headings: the first with the best score, or else the first of the fullest.</summary>
    private static (TableLayout Layout, (int Score, int Cells) Rank) FindHeadings(TableLayout layout, Func<string[], int> score)
    {
        var top = new List<string[]>();
        using var rows = layout.Open();
        try
        {
            while (top.Count <= MostTitleRows && rows.Read())
            {
                top.Add(rows.Cells());
            }
        }
        catch (InputException) when (top.Exists(row => score(row) > 0))
        {
            // Reading the rows will report it, if this layout is the one.
        }

        var ranks = top.ConvertAll(row => score(row) is > 0 and var points ? (points, 0) : (0, row.Count(cell => cell.Length > 0)));
        var best = ranks.DefaultIfEmpty().Max();
        var at = Math.Max(0, ranks.IndexOf(best));
        var data = top.Skip(at + 1).Where(row => row.Length > 1).ToList();
        var rowNames = layout.Separator is '\t' or ' ' && data.Count > 0 && data.TrueForAll(row => row.Length == top[at].Length + 1 && row[^1].Length > 0);
        return (layout with { TitleRows = at, HasRowNames = rowNames }, best);
    }

    private static TableLayout Sheet(TableSpec spec, SourceFile file, Func<string[], int> score)
    {
        var sheets = Workbook.Sheets(file);
        var sheet = Choose(spec, file, "sheet", sheets);
        return FindHeadings(new TableLayout(
            sheets.Count > 1 ? $"{file.Name} ({Phrases.Safe(sheet)})" : file.Name, "Excel sheet",
            () => new TypedRows(file, Workbook.Format, Workbook.Rows(file, sheet), 1)), score).Layout;
    }

    private TableLayout Layout(TableSpec spec, SourceFile file, Func<string[], int> score)
    {
        Func<string, SourceFile?> sidecar = extension => files.TryLoad(Path.ChangeExtension(spec.Path, extension))
            ?? files.TryLoad(Path.ChangeExtension(spec.Path, extension.ToUpperInvariant()));
        file = Archives.Gunzip(file);
        if (Archives.IsZip(file))
        {
            var (zip, members) = (file, Archives.Members(file));
            if (members.Exists(name => name.StartsWith("xl/", StringComparison.OrdinalIgnoreCase)))
            {
                return Sheet(spec, file, score);
            }

            if (members.Contains("content.xml"))
            {
                throw new InputException(file.Name, null, "OpenDocument files are not read.", "Save it as .xlsx or CSV.");
            }

            List<string> With(params string[] extensions) => members.FindAll(name => extensions.Contains(Path.GetExtension(name).ToLowerInvariant()));
            var layers = With(".shp", ".gpkg", ".geojson");
            var member = Choose(spec, zip, "table or layer", spec.Layer is null && layers.Count > 0 ? layers : [.. layers, .. With(".csv", ".tsv", ".dat", ".txt")]);
            (file, spec) = (Archives.Member(zip, member)!, spec with { Layer = null });
            sidecar = extension => Archives.Member(zip, Path.ChangeExtension(member, extension));
        }

        if (file.StartsWith([0xD0, 0xCF, 0x11, 0xE0]))
        {
            return Sheet(spec, file, score);
        }

        if (file.StartsWith("SQLite format 3"u8))
        {
            return GeoPackage.Layer(file, names => Choose(spec, file, "layer", names));
        }

        return file.StartsWith([0, 0, 0x27, 0x0A]) ? ShapefileLayer.Of(file, sidecar, spec.Encoding) : Text(spec, file, score);
    }

    private TableLayout Text(TableSpec spec, SourceFile file, Func<string[], int> score)
    {
        var encoding = spec.Encoding ?? TextEncodings.Evident(file.Bytes);
        var buffer = new char[4096];
        using var reader = TextEncodings.Reader(file, encoding ?? TextEncodings.Western);
        var start = buffer.AsSpan(0, reader.ReadBlock(buffer)).TrimStart();
        if (start.StartsWith('{'))
        {
            return GeoJsonLayer.Of(file);
        }

        if (start.IsEmpty || start.Contains('\0') || start.StartsWith("%PDF") || start.StartsWith("<?xml") || start.StartsWith("<!"))
        {
            throw new InputException(file.Name, null, start.IsEmpty ? "The file is empty." : "This is not a kind of table or layer that can be read.",
                "Use CSV or other delimited text, Excel, GeoJSON, a shapefile or a GeoPackage.");
        }

        if (encoding is null)
        {
            log.Notes.Add($"{file.Name} is not Unicode and was read as Windows-1252. If its letters come out wrong, set \"encoding\" on the table.");
        }

        return Delimited(file, encoding ?? TextEncodings.Western, spec.Separator is { } given ? [given] : ['\t', ';', ',', '|', ' '], score);
    }

    private static TableLayout Delimited(SourceFile file, Encoding encoding, char[] separators, Func<string[], int> score)
    {
        (TableLayout? Layout, (int Score, int Cells) Rank) best = default;
        InputException? failure = null;
        foreach (var separator in separators)
        {
            // Titles and remarks are full of spaces, so those are the last resort.
            if (separator == ' ' && best.Rank is ( > 1, _) or (0, > 1))
            {
                break;
            }

            var name = separator switch { '\t' => "tabs", ';' => "semicolons", ',' => "commas", ' ' => "spaces", _ => $"\"{separator}\"" };
            try
            {
                var layout = new TableLayout(file.Name, $"{encoding.WebName} text with {name}", () => new TextRows(file, encoding, separator));
                var next = FindHeadings(layout with { Separator = separator }, score);
                best = next.Rank.CompareTo(best.Rank) > 0 ? next : best;
            }
            catch (InputException bad)
            {
                failure ??= bad;
            }
        }

        return best.Layout ?? throw failure ?? new InputException(file.Name, null, $"The first {MostTitleRows} rows are empty.", "Start with a row of headings.");
    }
}
