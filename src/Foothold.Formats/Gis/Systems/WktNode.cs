using System.Globalization;
using System.Text.RegularExpressions;

namespace Foothold.Formats.Gis.Systems;

/// <summary>A keyword of well-known text with what its brackets hold, such as UNIT["metre", 1].</summary>
/// <param name="Values">Without their quotation marks.</param>
internal sealed partial record WktNode(string Keyword, List<string> Values, List<WktNode> Children)
{
    private const int Deepest = 20;

    public string Name => Values.FirstOrDefault("");

    /// <exception cref="FormatException">The brackets do not pair up.</exception>
    public static WktNode Parse(string text)
    {
        var open = new Stack<WktNode>();
        foreach (Match token in Token().Matches(text))
        {
            if (token.Groups["keyword"].Success && open.Count < Deepest)
            {
                var node = new WktNode(token.Groups["keyword"].Value.ToUpperInvariant(), [], []);
                open.FirstOrDefault()?.Children.Add(node);
                open.Push(node);
            }
            else if (open.Count is 0 or Deepest)
            {
                break;
            }
            else if (token.Value is not ("]" or ")"))
            {
                open.Peek().Values.Add(token.Value.Trim('"'));
            }
            else if (open.Pop() is var closed && open.Count == 0)
            {
                return closed;
            }
        }

        throw new FormatException("it is cut short");
    }

    public WktNode? Child(params string[] keywords) => Children.Find(child => keywords.Contains(child.Keyword));

    /// <summary>The first node with one of the keywords: this one, or any below it.</summary>
    public WktNode? Find(params string[] keywords) =>
        keywords.Contains(Keyword)
            ? this
            : Children.Select(child => child.Find(keywords)).FirstOrDefault(found => found is not null);

    /// <exception cref="FormatException">There is no number there.</exception>
    public double Number(int place) =>
        double.TryParse(Values.ElementAtOrDefault(place), CultureInfo.InvariantCulture, out var number)
        && double.IsFinite(number)
            ? number
            : throw new FormatException($"{Keyword} lacks a number");

    [GeneratedRegex("""(?<keyword>\w+)\s*[\[(]|"(?:[^"]|"")*"|[\])]|[^\s,\[\]()"]+""")]
    private static partial Regex Token();
}
