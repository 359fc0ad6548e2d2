using System.IO.Enumeration;
using System.Text;
using System.Text.RegularExpressions;

namespace Foothold.Service.Storage;

/// <summary>
/// Gives each name of a container a path of its own, even where Windows keeps the name for a device, or where a disk
/// ignores letter case. Such a name is stored with some letters escaped: "con" as "%63on", and "Ponds" beside "ponds"
/// as "%50onds". Any other name, and whatever is on the disk already, stays as it is. All systems do the same, so that
/// a folder can be copied from one to another.
/// </summary>
internal static partial class FolderNames
{
    /// <summary>The path of a name, or the one that it would get. A prefix keeps its last slash.</summary>
    public static string PathOf(string root, string name)
    {
        var path = root;
        foreach (var (depth, part) in name.Split('/').Index())
        {
            // A run's numbered files are too many to look through for each, and never differ only in case.
            var isSafe = part is "" or "." or ".." || (depth >= 2 && char.IsAsciiDigit(part[0]));
            path += Path.DirectorySeparatorChar + (isSafe ? part : Stored(path, part));
        }

        return path;
    }

    /// <param name="relative">A path below the root, or below the path of a prefix.</param>
    public static string NameOf(string relative) =>
        string.Join('/', relative.Split(Path.DirectorySeparatorChar).Select(Unescaped));

    private static string Stored(string folder, string part)
    {
        var escaped = Escaped(part);
        if (Path.Exists(Path.Join(folder, escaped)))
        {
            return escaped;
        }

        var alike = Alike(folder, part);
        var isFree = alike.Count == 0 && !Device().IsMatch(part) && Unescaped(part) == part;
        return isFree || (alike.Contains(part) && Unescaped(part) == part) ? part : escaped;
    }

    private static List<string> Alike(string folder, string part) =>
        !Directory.Exists(folder)
            ? []
            :
            [
                .. new FileSystemEnumerable<string>(
                    folder,
                    (ref entry) => entry.FileName.ToString(),
                    new() { AttributesToSkip = 0 }
                )
                {
                    ShouldIncludePredicate = (ref entry) =>
                        entry.FileName.Equals(part, StringComparison.OrdinalIgnoreCase),
                },
            ];

    // The first letter, and all that letter case or an escape could confuse.
    private static string Escaped(string part) =>
        string.Concat(
            part.EnumerateRunes()
                .Select(
                    (letter, place) =>
                        place == 0 || !letter.IsAscii || Rune.IsUpper(letter) || letter.Value == '%'
                            ? string.Concat(Encoding.UTF8.GetBytes(letter.ToString()).Select(code => $"%{code:X2}"))
                            : letter.ToString()
                )
        );

    private static string Unescaped(string part) =>
        part.StartsWith('%') && Uri.UnescapeDataString(part) is var plain && Escaped(plain) == part ? plain : part;

    // With any extension, too.
    [GeneratedRegex(
        @"\A(con|prn|aux|nul|com[0-9]|lpt[0-9]) *(\.|\z)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Device();
}
