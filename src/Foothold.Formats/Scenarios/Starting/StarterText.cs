using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.RegularExpressions;
using Foothold.Formats.Scenarios.Reading.Places;
using Foothold.Formats.Scenarios.Reading.Rows;
using Foothold.Formats.Scenarios.Settings;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Starting;

/// <summary>The text of a first scenario.</summary>
/// <param name="patches">Null for rasters whose values cannot be used until the scenario says more.</param>
/// <param name="places">Null if the patches could not be located.</param>
/// <param name="parcels">The path of their table, if there is one.</param>
internal sealed class StarterText(TableSpec spec, Records? patches, RowPlaces? places, string? parcels)
{
    /// <summary>Marks a model whose numbers are made up.</summary>
    public const string Placeholders = Scenarios.Placeholders.Mark;

    private readonly List<string> lines = [];

    public IReadOnlyList<string> UnusedRasters { get; init; } = [];

    /// <summary>The path of a table of surveys, to which the model is then fitted.</summary>
    public string? Surveys { get; init; }

    private bool SharesParcels =>
        parcels is null
        && patches?[Columns.OwnParcel] is { } named
        && named.Cells.DistinctBy(cell => cell.Text).Count() < patches.Count;

    private bool LacksCost => parcels is null && !SharesParcels && !Has("cost");

    /// <summary>For patches that cannot be read yet.</summary>
    public static string Bare(string patches, string? parcels, string? surveys)
    {
        const string Territorial =
            """{ "type": "territorial", "radius": 1000, "alpha": 0.1, "decay": 0.002, "extinction": 0.2 }""";
        var model = surveys is null ? $"{Territorial} /* {Placeholders} */" : "\"fit\"";
        (string Key, string? Path)[] tables = [("patches", patches), ("parcels", parcels), ("surveys", surveys)];
        var named = tables.Select(table => table.Path is null ? "" : $"{Json(table.Key)}: {Json(table.Path)}, ");
        return $$"""
            { "name": {{Json(Path.GetFileNameWithoutExtension(patches))}}, {{string.Concat(named)}}"model": {{model}},
              "horizon": 20, "budget": "10%", "samples": "auto", "seed": 1 }
            """;
    }

    public string Write(Column[] columns)
    {
        Add("{", $"  \"name\": {Json(Path.GetFileNameWithoutExtension(spec.Path))},");
        AddPatches(columns);
        AddOtherTables();
        AddModel();
        Add(
            """
              "horizon": 20, // Years.
              "budget": "10%", // Of what all the land for sale costs; or an amount.
              "samples": "auto", // As many futures as it takes; or a number.
              "seed": 1,
            }

            """
        );

        // The reader takes trailing commas, but editors mark them.
        return Regex.Replace(string.Join('\n', lines), @",(?=(?: //.*)?\n(?: *//.*\n)* *\},?\n)", "");
    }

    /// <summary>Warnings of what the text puts in the place of things that the files lack.</summary>
    public IEnumerable<Guess> StandIns()
    {
        if (LacksCost)
        {
            yield return new(
                $"{spec.Path}: no cost was found, so every patch is given a cost of 1.",
                "patches",
                "defaults",
                "cost"
            );
        }

        if (patches?.Table is { HasShapes: true, Crs: null })
        {
            yield return new(
                $"{spec.Path} has no coordinate system, and no .prj file beside it, so it is taken to be in metres "
                    + $"on a plane. Add that file, or state the system: {spec.With("\"crs\": \"EPSG:...\"")}.",
                "patches",
                "crs"
            );
        }
    }

    private static string Json(string text) =>
        $"\"{JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";

    private void Add(params string[] more) => lines.AddRange(more);

    private void AddIf(bool isWanted, params string[] more) => Add(isWanted ? more : []);

    private bool Has(string column) =>
        spec.Rasters.ContainsKey(column) || patches?.Fields.Keys.Any(known => known.Name == column) == true;

    private void AddPatches(Column[] columns)
    {
        var renamed = patches is null
            ? []
            : columns.Select(column => Renaming(patches, column)).OfType<string>().ToList();
        var rasters = spec.Rasters.Select(raster => $"      {Json(raster.Key)}: {Json(raster.Value.Path)},");
        Add("  \"patches\": {");

        // Before the keys that are always there, so that the commas are right with or without these lines.
        AddIf(
            places?.Crs is null,
            "    // Say what the coordinates are: \"EPSG:4326\" is longitude and latitude. "
                + "With neither line they are metres.",
            "    // \"crs\": \"EPSG:4326\",",
            "    // \"units\": \"km\","
        );
        AddIf(!spec.IsOfCells, $"    \"path\": {Json(spec.Path)},");
        AddIf(spec.Layer is not null, $"    \"layer\": {Json(spec.Layer ?? "")},");
        AddIf(
            spec.Rasters.Count > 0,
            ["    // Check which raster is which.", "    \"rasters\": {", .. rasters, "    },"]
        );
        foreach (var path in UnusedRasters)
        {
            Add(
                "    // Not used yet. "
                    + $"Under \"rasters\" it could be: \"habitat\": {{ \"path\": {Json(path)}, \"band\": 1 }}"
            );
        }

        AddIf(spec.Aggregate > 1, $"    \"aggregate\": {spec.Aggregate}, // Cells a side that make one patch.");
        AddIf(renamed.Count > 0, $"    \"columns\": {{ {string.Join(", ", renamed)} }},");
        AddIf(
            LacksCost,
            "    // No cost was found, so every patch costs the same.",
            "    \"defaults\": { \"cost\": 1 },"
        );
        Add("  },");
    }

    private string? Renaming(Records read, Column column)
    {
        var heading = spec.Columns.GetValueOrDefault(column.Name) ?? read[column]?.Heading.Text;
        var isHeading = heading == TableSpec.RowNumbers || read.Table.Headings.Any(known => known.Text == heading);
        var isMeasured = column.Name == "area" && read.Table.HasShapes;
        return heading is null || !isHeading || isMeasured || Heading.Squeeze(heading) == Heading.Squeeze(column.Name)
            ? null
            : $"{Json(column.Name)}: {Json(heading)}";
    }

    private void AddOtherTables()
    {
        AddIf(parcels is not null, $"  \"parcels\": {Json(parcels ?? "")},");
        AddIf(
            SharesParcels,
            "  // Patches share parcels: name the table that has each parcel's id and cost.",
            "  \"parcels\": \"parcels.csv\","
        );
        AddIf(Surveys is not null, $"  \"surveys\": {Json(Surveys ?? "")},");
        AddIf(
            !Has("occupied") && Surveys is null,
            "  // No occupancy was found. "
                + "List the ids of the occupied patches here, or give the path of a survey or of sightings.",
            "  // If a column holds it, name that as \"occupied\" under \"columns\" and delete the next line.",
            "  \"occupied\": [],"
        );
        Add(
            "  // Leaves out rows that lack coordinates or a cost, which are otherwise refused.",
            "  // \"skipIncomplete\": true,",
            ""
        );
    }

    private void AddModel()
    {
        if (Surveys is not null)
        {
            Add("  \"model\": \"fit\", // Fits the candidate models to the surveys, and chooses one.", "");
            return;
        }

        var radius = Spacing(places);
        Add(
            string.Create(
                CultureInfo.InvariantCulture,
                $$"""
                  // {{Placeholders}}: these numbers come from the spacing of the patches, not from your species.
                  "model": {
                    "type": "territorial",
                    "radius": {{radius}}, // Metres that a disperser usually travels at most.
                    "alpha": 0.1, // Beyond the radius, the yearly chance is alpha * exp(-decay * metres).
                    "decay": {{2 / radius:0.##########}},
                    "extinction": 0.2, // Yearly chance that an occupied patch empties.
                  },
                """
            )
        );
    }

    private static double Spacing(RowPlaces? places)
    {
        var positions = places
            ?.Shapes.Index()
            .Where(row => row.Item is { IsEmpty: false })
            .Select(row => places.PositionOf(row.Index));
        return Scenarios.Placeholders.Spacing([.. positions ?? []]);
    }
}
