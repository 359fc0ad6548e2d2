using System.Text;
using Foothold.Formats.Inputs;

namespace Foothold.Formats.Tables;

/// <summary>What a scenario says about one table. Whatever is null is worked out from the file.</summary>
/// <param name="Key">Where the scenario names the table, such as "patches".</param>
/// <param name="Path">With <see cref="IsOfCells"/>, that of the raster whose cells are the rows.</param>
internal sealed record TableSpec(string Key, string Path)
{
    /// <summary>In place of a heading: the ids are 1, 2, 3 and so on.</summary>
    public const string RowNumbers = "#";

    /// <summary>A worksheet, a GeoPackage layer, or a file in a zip.</summary>
    public string? Layer { get; init; }

    /// <summary>Our name for a column, and its heading in the file; null to ignore the column.</summary>
    public Dictionary<string, string?> Columns { get; init; } = [];

    /// <summary>A heading, and the value that a row must have there to be read.</summary>
    public Dictionary<string, string> Where { get; init; } = [];

    /// <summary>Our name for a column, and the value of every row that has none.</summary>
    public Dictionary<string, string> Defaults { get; init; } = [];

    public IReadOnlyList<TableSpec> Joins { get; init; } = [];

    public char? Separator { get; init; }

    public char? DecimalMark { get; init; }

    public Encoding? Encoding { get; init; }

    public string? Crs { get; init; }

    public string? Units { get; init; }

    public string? AreaUnits { get; init; }

    /// <summary>Our name for a column, and the raster that holds it.</summary>
    public Dictionary<string, RasterSpec> Rasters { get; init; } = [];

    /// <summary>The scenario gives rasters and no table, so each cell is a row.</summary>
    public bool IsOfCells { get; init; }

    /// <summary>How many cells a side of those rasters make one row.</summary>
    public int Aggregate { get; init; } = 1;

    /// <summary>For patches: each counts for its hectares. False if the scenario says that all count alike.</summary>
    public bool? IsWeighedByArea { get; init; }

    /// <summary>The file holds surveys, whatever else it is read for.</summary>
    public bool HoldsSurveys { get; init; }

    /// <summary>For sightings: how many metres from a patch one may lie.</summary>
    public double? Within { get; init; }

    /// <summary>For surveys that show no years: the visits of each year, or one number for all years.</summary>
    public IReadOnlyList<int>? VisitsPerYear { get; init; }

    /// <summary>The year of the first of those visits.</summary>
    public int? FirstYear { get; init; }

    /// <summary>For dates whose year has two digits.</summary>
    public bool? IsYearFirst { get; init; }

    /// <summary>The table as it would be written to keep only the rows with one value, for a cure to quote.</summary>
    public string Keeping(string heading, string value) =>
        With($"\"where\": {{{Phrases.Quote(heading)}: {Phrases.Quote(value)}}}");

    /// <summary>The table as it would be written with one more setting, for a cure to quote.</summary>
    public string With(string setting) =>
        IsOfCells ? $"\"{Key}\": {{\"rasters\": ..., {setting}}}" : $"\"{Key}\": {{\"path\": \"{Path}\", {setting}}}";
}

/// <param name="Band">Its number from 1, or its name; null if the raster has only one.</param>
internal sealed record RasterSpec(string Path, string? Band = null)
{
    /// <summary>Values that stand for no data, beside any that the file declares.</summary>
    public IReadOnlyList<double> NoData { get; init; } = [];

    /// <summary>The value that each class of a raster of classes stands for. Any other stands for 0.</summary>
    public IReadOnlyDictionary<double, double>? Classes { get; init; }

    /// <summary>What the values are multiplied by.</summary>
    public double Scale { get; init; } = 1;

    /// <summary>In a sum over a polygon, the part with no data counts as much as the rest does for its area.</summary>
    public bool FillsGaps { get; init; }

    /// <summary>The raster as it would be written with one more setting, for a cure to quote.</summary>
    public string With(string key, string setting) => $"\"{key}\": {{\"path\": \"{Path}\", {setting}}}";
}
