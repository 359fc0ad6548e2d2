using System.Text;

namespace Foothold.Formats.Tables;

/// <summary>What a scenario says about one table. Whatever is null is worked out from the file.</summary>
/// <param name="Key">Where the scenario names the table, such as "patches".</param>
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

    /// <summary>The table as it would be written with one more setting, for a cure to quote.</summary>
    public string With(string setting) => $"\"{Key}\": {{\"path\": \"{Path}\", {setting}}}";
}
