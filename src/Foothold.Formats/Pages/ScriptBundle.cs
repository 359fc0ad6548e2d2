using System.Text;
using System.Text.RegularExpressions;

namespace Foothold.Formats.Pages;

/// <summary>
/// Joins JavaScript modules into one script, as a page must be a single file and the build has no Node.js.
/// </summary>
/// <remarks>
/// The modules then share one scope. So their file names and top-level names must differ, and an import cannot rename.
/// </remarks>
internal static partial class ScriptBundle
{
    /// <param name="read">Gives a module by its file name.</param>
    public static string Of(string entry, Func<string, string> read)
    {
        var script = new StringBuilder();
        HashSet<string> seen = [];
        Add(entry);
        return script.ToString();

        void Add(string name)
        {
            if (!seen.Add(name))
            {
                return;
            }

            var module = read(name);
            foreach (Match import in Import().Matches(module))
            {
                Add(import.Groups["file"].Value);
            }

            script.Append(Export().Replace(Import().Replace(module, ""), ""));
        }
    }

    [GeneratedRegex(@"^import \{[^}]*\} from '[^']*/(?<file>[^'/]+)';\r?\n", RegexOptions.Multiline)]
    private static partial Regex Import();

    [GeneratedRegex("^export ", RegexOptions.Multiline)]
    private static partial Regex Export();
}
