using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Reading.Pairs;

/// <summary>A value from one patch to another, by their indices in the landscape.</summary>
internal readonly record struct Pair(int From, int To, double Value);

/// <summary>What a list or a matrix of pairs holds. Cells with no value are left out.</summary>
internal sealed record PairTable(string File, List<Pair> Pairs)
{
    /// <summary>Of the values; null in a matrix, and in a list with no headings.</summary>
    public Heading? Heading { get; init; }

    /// <summary>The headings say which patch is the source.</summary>
    public bool IsDirected { get; init; }

    public bool IsMatrix { get; init; }

    /// <summary>Whether some pair of patches is given in both directions.</summary>
    public bool HasReturns()
    {
        var given = Directions(Pairs);
        return Pairs.Exists(pair => pair.From != pair.To && given.Contains((pair.To, pair.From)));
    }

    /// <summary>Whether every pair has its patches in one order, as a program writes a symmetric table.</summary>
    public bool IsTriangle() =>
        Pairs.TrueForAll(pair => pair.From <= pair.To) || Pairs.TrueForAll(pair => pair.From >= pair.To);

    /// <summary>With each pair in the other direction too, where that has no value of its own.</summary>
    public List<Pair> Mirrored()
    {
        var given = Directions(Pairs);
        var returns = Pairs
            .Where(pair => !given.Contains((pair.To, pair.From)))
            .Select(pair => new Pair(pair.To, pair.From, pair.Value));
        return [.. Pairs, .. returns];
    }

    private static HashSet<(int, int)> Directions(List<Pair> pairs) => [.. pairs.Select(pair => (pair.From, pair.To))];
}
