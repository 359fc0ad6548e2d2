using System.Globalization;
using System.Runtime.CompilerServices;

namespace Foothold.Formats.Tables;

/// <summary>
/// Finds an id as it is written or else, if only one fits, in another letter case or Unicode form, or as a spreadsheet
/// rewrote it.
/// </summary>
internal sealed class IdIndex
{
    public const int Unknown = -1;
    private readonly Dictionary<string, int> exact = [];
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> bySpan;
    private Dictionary<string, int>? normal;
    private Dictionary<string, int>? loose;

    /// <summary>Of ids that repeat, the first counts.</summary>
    public IdIndex(IReadOnlyList<string> ids)
    {
        for (var i = 0; i < ids.Count; i++)
        {
            exact.TryAdd(ids[i], i);
        }

        bySpan = exact.GetAlternateLookup<ReadOnlySpan<char>>();
    }

    /// <summary>One spelling for "p7" and "P7", and one for "007", "7" and "7.0". R prints 100000 as "1e+05".</summary>
    public static string Loosely(string id)
    {
        if (
            id is [>= '1' and <= '9', .., 'e', '+', '0' or '1', _]
            && decimal.TryParse(id, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && decimal.IsInteger(number)
        )
        {
            id = number.ToString("F0", CultureInfo.InvariantCulture);
        }

        var digits = id.AsSpan();
        if (
            digits.IndexOfAny('.', ',') is > 0 and var mark
            && digits.Length - mark != 4
            && !digits[(mark + 1)..].ContainsAnyExcept('0')
        )
        {
            digits = digits[..mark];
        }

        return digits.IsEmpty || digits.ContainsAnyExceptInRange('0', '9')
            ? NormalForm.Of(id).ToUpperInvariant()
            : "0" + digits.TrimStart('0').ToString();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Find(ReadOnlySpan<char> id) =>
        bySpan.TryGetValue(id, out var index) ? index : FindLoosely(id.ToString());

    private int FindLoosely(string id)
    {
        normal ??= Unambiguous(NormalForm.Of);
        loose ??= Unambiguous(Loosely);
        return normal.TryGetValue(NormalForm.Of(id), out var index)
            ? index
            : loose.GetValueOrDefault(Loosely(id), Unpadded(id));
    }

    // "6.000" is 6 from a field with three decimals, unless it could be 6000.
    private int Unpadded(string id) =>
        id is [.. var whole, '.', '0', '0', '0'] && !exact.ContainsKey($"{whole}000")
            ? exact.GetValueOrDefault(whole, Unknown)
            : Unknown;

    private Dictionary<string, int> Unambiguous(Func<string, string> spelling) =>
        exact
            .GroupBy(pair => spelling(pair.Key))
            .Where(alike => alike.Count() == 1)
            .ToDictionary(alike => alike.Key, alike => alike.First().Value);
}
