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

    /// <summary>For an id: a table may lack it, and its rows are then numbered.</summary>
    public bool IsOptional { get; init; }

    /// <param name="synonyms">For each rank below the name itself, stems with spaces between them.</param>
    public static Column Of(string name, params string[] synonyms) =>
        new(
            name,
            [
                [Heading.Squeeze(name)],
                .. synonyms.Select(rank => rank.Split(' ')),
            ]
        );

    /// <param name="synonyms">Stems with spaces between them, best first, so that no two are a tie.</param>
    public static Column Ranked(string name, string synonyms) => Of(name, synonyms.Split(' '));

    /// <summary>How many of the columns a row has headings for.</summary>
    public static int Recognised(IEnumerable<Column> columns, TableSpec spec, string[] row)
    {
        var stems = row.Select(cell => Heading.Of(cell).Stem).ToHashSet();
        var count = columns.Count(column =>
            spec.Columns.GetValueOrDefault(column.Name) is { } named
                ? stems.Contains(Heading.Of(named).Stem)
                : column.Ranks.Any(stems.Overlaps)
        );

        // By themselves, beside numbers, these are a row's yes.
        var isYes = count == 1 && stems.Overlaps(["x", "y", "present", "occupied"]);
        return isYes && row.Any(cell => NumberText.Of(cell).IsNumber) ? 0 : count;
    }
}
