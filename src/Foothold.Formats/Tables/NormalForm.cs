using System.Globalization;
using System.IO.Compression;
using System.Text;
using Foothold.Formats.Inputs;

namespace Foothold.Formats.Tables;

/// <summary>
/// Unicode's normal form D, in which é as one character and as e with an accent are the same. Without ICU, which a
/// download cannot count on, <see cref="string.Normalize()"/> changes nothing. scripts/make-unicode-table has the data.
/// </summary>
internal static class NormalForm
{
    // A syllable of Hangul is worked out from its first consonant, its vowel and any last consonant.
    private const int FirstSyllable = 0xAC00;
    private const int LastSyllable = 0xD7A3;
    private const int Vowels = 21;
    private const int Endings = 28;

    private static readonly Lazy<Dictionary<int, (int Order, int[] Parts)>> Characters = new(Load);

    public static string Of(string text)
    {
        if (Ascii.IsValid(text))
        {
            return text;
        }

        List<int> parts = [];
        foreach (var part in text.EnumerateRunes().SelectMany(character => PartsOf(character.Value)))
        {
            // The marks on one letter go in the order of their classes.
            var place = parts.Count;
            while (place > 0 && OrderOf(part) > 0 && OrderOf(parts[place - 1]) > OrderOf(part))
            {
                place--;
            }

            parts.Insert(place, part);
        }

        return string.Concat(parts.Select(char.ConvertFromUtf32));
    }

    /// <summary>An id in the form that it has among the known ones; or itself, if it is not there.</summary>
    public static string Among(ICollection<string> known, string id) =>
        known.Contains(id) || Ascii.IsValid(id) ? id : known.FirstOrDefault(other => Of(other) == Of(id), id);

    private static int OrderOf(int character) => Characters.Value.GetValueOrDefault(character).Order;

    private static int[] PartsOf(int character)
    {
        if (character is < FirstSyllable or > LastSyllable)
        {
            return Characters.Value.GetValueOrDefault(character).Parts ?? [character];
        }

        var (start, ending) = Math.DivRem(character - FirstSyllable, Endings);
        int[] open = [0x1100 + (start / Vowels), 0x1161 + (start % Vowels)];
        return ending == 0 ? open : [.. open, 0x11A7 + ending];
    }

    private static Dictionary<int, (int, int[])> Load()
    {
        var packed = new MemoryStream(Embedded.Bytes(typeof(NormalForm).Assembly, "decompositions.txt.gz"));
        using var text = new StreamReader(new GZipStream(packed, CompressionMode.Decompress));
        static int Number(string digits) => int.Parse(digits, NumberStyles.HexNumber, CultureInfo.InvariantCulture);
        return text.ReadToEnd()
            .Split('\n')
            .Select(line => Array.ConvertAll(line.Split(' '), Number))
            .ToDictionary(numbers => numbers[0], numbers => (numbers[1], numbers[2..]));
    }
}
