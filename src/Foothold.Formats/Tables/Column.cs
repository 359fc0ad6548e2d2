namespace Foothold.Formats.Tables;

/// <summary>A column that we look for, and the headings that it goes by.</summary>
/// <param name="Name">Our name for it.</param>
/// <param name="Ranks">
/// Stems of headings, best first. Two headings of one rank are a tie, which the user must settle.
/// </param>
internal sealed record Column(string Name, string[][] Ranks)
{
    /// <summary>Null unless the column holds numbers.</summary>
    public Measure? Measure { get; init; }

    /// <param name="synonyms">For each rank below the name itself, stems with spaces between them.</param>
    public static Column Of(string name, params string[] synonyms) =>
        new(
            name,
            [
                [Heading.Squeeze(name)],
                .. synonyms.Select(rank => rank.Split(' ')),
            ]
        );

    /// <summary>How many of the columns a row has headings for.</summary>
    public static int Recognised(IEnumerable<Column> columns, TableSpec spec, string[] row)
    {
        var stems = row.Select(cell => Heading.Of(cell).Stem).ToHashSet();
        return columns.Count(column =>
            spec.Columns.GetValueOrDefault(column.Name) is { } named
                ? stems.Contains(Heading.Of(named).Stem)
                : column.Ranks.Any(stems.Overlaps)
        );
    }
}
