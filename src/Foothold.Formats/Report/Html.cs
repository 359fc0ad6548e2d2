using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.RegularExpressions;

namespace Foothold.Formats.Report;

/// <summary>Markup made from an interpolated string. Whatever fills a hole is escaped, unless it is markup itself.</summary>
[InterpolatedStringHandler]
internal sealed partial class Html(int literalLength, int formattedCount)
{
    private readonly StringBuilder text = new(literalLength + (formattedCount * 16));

    public static Html Empty => new(0, 0);

    /// <summary>Gives an interpolated string this type where the compiler would choose <see cref="string"/>.</summary>
    public static Html Of(Html markup) => markup;

    /// <summary>For text that is known to be safe, never for the user's.</summary>
    public static Html Raw(string markup)
    {
        var html = Empty;
        html.AppendLiteral(markup);
        return html;
    }

    /// <summary>Text in which command-line flags are set as code, so that no line breaks after their dashes.</summary>
    public static Html WithFlags(string words) => Raw(Flag().Replace(WebUtility.HtmlEncode(words), "<code>$0</code>"));

    public static Html Each<T>(IEnumerable<T> items, Func<T, Html> render)
    {
        var html = Empty;
        foreach (var item in items)
        {
            html.AppendFormatted(render(item));
        }

        return html;
    }

    public void AppendLiteral(string literal) => text.Append(literal);

    public void AppendFormatted(Html? markup) => text.Append(markup?.text);

    public void AppendFormatted(string? words) => text.Append(WebUtility.HtmlEncode(words));

    public void AppendFormatted(double number, string? format = null) => text.Append(number.ToString(format, CultureInfo.InvariantCulture));

    public override string ToString() => text.ToString();

    [GeneratedRegex(@"(?<!\S)--[a-z-]+")]
    private static partial Regex Flag();
}
