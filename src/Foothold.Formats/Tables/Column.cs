using System.Text;

namespace Foothold.Formats.Tables;

/// <summary>A column that we look for, and the headings that it goes by.</summary>
/// <param name="Name">Our name for it.</param>
/// <param name="Ranks">Stems of headings, best first. Two headings of one rank are a tie, which the user must settle.</param>
internal sealed record Column(string Name, string[][] Ranks)
{
    /// <summary>Null unless the column holds numbers.</summary>
    public Measure? Measure { get; init; }

    /// <param name="synonyms">For each rank below the name itself, stems with spaces between them.</param>
    public static Column Of(string name, params string[] synonyms) =>
        new(name, [[Heading.Squeeze(name)], .. synonyms.Select(rank => rank.Split(' '))]);

    /// <summary>How many of the columns a row has headings for.</summary>
    public static int Recognised(IEnumerable<Column> columns, TableSpec spec, string[] row)
    {
        var stems = row.Select(cell => Heading.Of(cell).Stem).ToHashSet();
        return columns.Count(column => spec.Columns.GetValueOrDefault(column.Name) is { } named
            ? stems.Contains(Heading.Of(named).Stem)
            : column.Ranks.Any(stems.Overlaps));
    }
}

/// <summary>A heading taken apart: "Area (ha)" and "area_ha" both have the stem "area" and the unit "ha".</summary>
internal sealed record Heading(string Text, string Stem, string? Unit)
{
    public static Heading Of(string text)
    {
        var bracket = text.AsSpan().IndexOfAny('(', '[');
        if (bracket > 0)
        {
            return new(text, Squeeze(text[..bracket]), Squeeze(text[bracket..]) is { Length: > 0 } unit ? unit : null);
        }

        for (var gap = 1; gap < Math.Min(text.Length, 40); gap++)
        {
            if (text[gap] is '_' or ' ' or '.' && Squeeze(text[gap..]) is var last
                && (Units.Metres(last) is not null || Units.SquareMetres(last) is not null || NumberText.IsCurrency(last)))
            {
                return new(text, Squeeze(text[..gap]), last);
            }
        }

        return new(text, Squeeze(text), null);
    }

    /// <summary>The letters and digits, in lower case.</summary>
    public static string Squeeze(string text)
    {
        var kept = new StringBuilder();
        foreach (var letter in text.Replace('²', '2'))
        {
            if (char.IsLetterOrDigit(letter))
            {
                kept.Append(char.ToLowerInvariant(letter));
            }
        }

        return kept.ToString();
    }
}
