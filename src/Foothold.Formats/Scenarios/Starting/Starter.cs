using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Reading;
using Foothold.Formats.Scenarios.Settings;
using Foothold.Formats.Scenarios.TableFormats;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios;

/// <summary>Writes a first scenario for a user's own table. It never replaces a file.</summary>
internal static class Starter
{
    /// <summary>
    /// Writes a scenario for a table or layer of patches, with a comment on everything that is still to be settled.
    /// </summary>
    public static void WriteFor(string patchesPath, string? parcelsPath, string? layer, string scenarioPath)
    {
        var folder = Path.GetDirectoryName(Path.GetFullPath(scenarioPath)) ?? "";
        string Relative(string path) =>
            File.Exists(path)
                ? Path.GetRelativePath(folder, path).Replace('\\', '/')
                : throw new InputException(path, null, "There is no such file.", "Check the path.");
        var files = new SourceFiles(new FolderFiles(folder));
        var log = new ReadLog();
        var spec = new TableSpec("patches", Relative(patchesPath)) { Layer = layer };
        var parcels = parcelsPath is null ? null : Relative(parcelsPath);
        var columns = parcels is null ? Columns.OfPatchesThatAreParcels : Columns.OfPatches;
        var opener = new TableOpener(files, log);
        using (var table = opener.Open(spec, columns))
        {
            if (table.Find(columns[0]) < 0)
            {
                spec.Columns["id"] = FirstColumnNamesRows(table) ? table.Headings[0].Text : TableSpec.RowNumbers;
            }
        }

        var patches = new RecordReader(opener, log).Read(spec, columns);
        var text = Text(patches, columns, parcels, log.Attempt(() => Locator.Locate(patches, files, log)));
        NewFiles.Write([(scenarioPath, Encoding.UTF8.GetBytes(text))], "Choose another name with --out.");
    }

    private static bool FirstColumnNamesRows(Table table)
    {
        var names = new HashSet<string>();
        while (names.Count <= Limits.Rows && table.Read())
        {
            if (table.Rows[0].IsEmpty || NumberText.Of(table.Rows[0]).IsNumber || !names.Add(table.Rows[0].ToString()))
            {
                return false;
            }
        }

        return names.Count > 0 && table.Headings[0].Text.Length > 0;
    }

    private static string Text(Records patches, Column[] columns, string? parcels, Locations? places)
    {
        var spec = patches.Table.Spec;
        var sharesParcels =
            parcels is null
            && patches[Columns.OwnParcel] is { } named
            && named.Cells.DistinctBy(cell => cell.Text).Count() < patches.Count;
        var renamed = columns
            .Select(column =>
                (column.Name, Heading: spec.Columns.GetValueOrDefault(column.Name) ?? patches[column]?.Heading.Text)
            )
            .Where(c =>
                c.Heading is not null
                && Heading.Squeeze(c.Heading) != Heading.Squeeze(c.Name)
                && !(c.Name == "area" && patches.Table.HasShapes)
            )
            .Select(c => $"{Json(c.Name)}: {Json(c.Heading!)}")
            .ToList();
        var radius = Spacing(places);
        string?[] lines =
        [
            "{",
            $"  \"name\": {Json(Path.GetFileNameWithoutExtension(spec.Path))},",
            "  \"patches\": {",
            $"    \"path\": {Json(spec.Path)},",
            spec.Layer is null ? null : $"    \"layer\": {Json(spec.Layer)},",
            renamed.Count == 0 ? null : $"    \"columns\": {{ {string.Join(", ", renamed)} }},",
            places?.Crs is not null
                ? null
                : "    // Say what the coordinates are: \"EPSG:4326\" is longitude and latitude. With neither line they are metres.",
            places?.Crs is not null ? null : "    // \"crs\": \"EPSG:4326\",\n    // \"units\": \"km\",",
            parcels is not null || sharesParcels || patches[Columns.Cost] is not null
                ? null
                : "    // No cost was found, so every patch costs the same.\n    \"defaults\": { \"cost\": 1 },",
            "  },",
            parcels is null ? null : $"  \"parcels\": {Json(parcels)},",
            sharesParcels
                ? "  // Patches share parcels: name the table that has each parcel's id and cost.\n  \"parcels\": \"parcels.csv\","
                : null,
            patches[Columns.Occupied] is not null
                ? null
                : "  // No occupancy was found. List the ids of the occupied patches here, or give the path of a survey.\n"
                    + "  // If a column holds it, name that as \"occupied\" under \"columns\" and delete the next line.\n  \"occupied\": [],",
            "  // Leaves out rows that lack coordinates or a cost, which are otherwise refused.",
            "  // \"skipIncomplete\": true,",
            "",
            "  // PLACEHOLDERS: these numbers come from the spacing of the patches, not from your species.",
            "  \"model\": {",
            "    \"type\": \"territorial\",",
            FormattableString.Invariant(
                $"    \"radius\": {radius}, // Metres that a disperser usually travels at most."
            ),
            "    \"alpha\": 0.1, // Beyond the radius, the yearly chance is alpha * exp(-decay * metres).",
            FormattableString.Invariant($"    \"decay\": {2 / radius:0.##########},"),
            "    \"extinction\": 0.2, // Yearly chance that an occupied patch empties.",
            "  },",
            "  \"horizon\": 20, // Years.",
            "  \"budget\": \"10%\", // Of what all the land for sale costs; or an amount.",
            "  \"samples\": \"auto\", // As many futures as it takes; or a number.",
            "  \"seed\": 1,",
            "}\n",
        ];

        // The reader takes trailing commas, but editors mark them.
        return System.Text.RegularExpressions.Regex.Replace(
            string.Join('\n', lines.OfType<string>()),
            @",(?=(?: //.*)?\n(?: *//.*\n)* *\},?\n)",
            ""
        );
    }

    private static string Json(string text) =>
        $"\"{JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";

    /// <summary>The usual distance from a patch to its fourth nearest, to one significant digit.</summary>
    private static double Spacing(Locations? places)
    {
        var positions = places
            ?.Shapes.Index()
            .Where(row => row.Item is { IsEmpty: false })
            .Select(row => places.PositionOf(row.Index))
            .ToList()
            ?? [];
        var some = positions.Where((_, i) => i % ((positions.Count / 100) + 1) == 0);
        var neighbour = Math.Min(4, positions.Count - 1);
        var gaps = some.Select(from => positions.Select(from.DistanceTo).Order().ElementAt(neighbour)).ToList();
        gaps.Sort();
        var gap = gaps.Count > 0 && gaps[gaps.Count / 2] >= 1 ? gaps[gaps.Count / 2] : 1000;
        var step = Math.Pow(10, Math.Floor(Math.Log10(gap)));
        return Math.Ceiling(gap / step) * step;
    }
}
