using Foothold.Formats.Inputs;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.TableFormats;

/// <summary>
/// The first step of reading: opens a file of any known format as a table, standing on its row of headings.
/// </summary>
internal sealed class TableOpener(SourceFiles files, ReadLog log)
{
    // Tried in order. Text comes last, as nothing marks it.
    private static readonly ITableFormat[] Formats =
    [
        new ExcelFormat(),
        new GeoPackageFormat(),
        new ShapefileFormat(),
        new GeoJsonFormat(),
        new DelimitedFormat(),
    ];

    /// <param name="score">See <see cref="TableFile.Score"/>.</param>
    public Table Open(TableSpec spec, Func<string[], int> score)
    {
        SourceFile? Sidecar(string extension) =>
            files.TryLoad(Path.ChangeExtension(spec.Path, extension))
            ?? files.TryLoad(Path.ChangeExtension(spec.Path, extension.ToUpperInvariant()));

        var table = Unzipping.Unpack(new TableFile(spec, files.Load(spec.Path), Sidecar, score, log));
        var layout = Formats.Select(format => format.Recognise(table)).FirstOrDefault(found => found is not null)
            ?? throw new InputException(
                table.File.Name,
                null,
                "This is not a kind of table or layer that can be read.",
                DelimitedFormat.KnownFormats
            );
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

    public Table Open(TableSpec spec, IReadOnlyList<Column> columns) =>
        Open(spec, row => Column.Recognised(columns, spec, row));
}
