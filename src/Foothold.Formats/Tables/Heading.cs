using System.Text;

namespace Foothold.Formats.Tables;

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
            if (
                text[gap] is '_' or ' ' or '.'
                && Squeeze(text[gap..]) is var last
                && (
                    Units.Metres(last) is not null
                    || Units.SquareMetres(last) is not null
                    || NumberText.IsCurrency(last)
                )
            )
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
