using System.Globalization;

namespace Foothold.Formats.Smps;

/// <summary>A line of an SMPS file, split at blanks and tabs. A header starts in the first column.</summary>
internal sealed record SmpsLine(string File, int Number, bool IsHeader, string[] Fields)
{
    // MPS writes infinity as 1e30; SCIP takes anything from 1e20 on for it.
    private const double Infinite = 1e20;

    public string Keyword => Fields[0].ToUpperInvariant();

    public InputException Error(string cause, string cure) => new(File, $"line {Number}", cause, cure);

    public InputException Unsupported(string what, string cure) => Error($"{what} is not supported.", cure);

    public void RequireFields(string layout, params ReadOnlySpan<int> counts)
    {
        if (!counts.Contains(Fields.Length))
        {
            throw Error($"The line has {Fields.Length} fields.", $"Write it as: {layout}. Names cannot hold spaces.");
        }
    }

    /// <summary>A number that may stand for infinity.</summary>
    public double Limit(int field)
    {
        var text = Fields[field].Replace('D', 'E').Replace('d', 'e');
        if (
            !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            || double.IsNaN(number)
        )
        {
            throw Error($"\"{Fields[field]}\" is not a number.", "Write it like 12.5 or 1e-3.");
        }

        return Math.Abs(number) >= Infinite ? Math.CopySign(double.PositiveInfinity, number) : number;
    }

    public double Finite(int field) =>
        Limit(field) is var number && double.IsFinite(number)
            ? number
            : throw Error(
                $"{Fields[field]} is too large here.",
                "Only bounds, ranges and right-hand sides can reach 1e20."
            );

    /// <summary>The pairs of a name and a number, which may be infinite, from a field on.</summary>
    public IEnumerable<(string Name, double Value)> Pairs(int first)
    {
        for (var field = first; field + 1 < Fields.Length; field += 2)
        {
            yield return (Fields[field], Limit(field + 1));
        }
    }
}
