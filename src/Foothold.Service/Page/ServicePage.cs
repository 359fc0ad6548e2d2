using System.Text;
using Foothold.Formats.Inputs;

namespace Foothold.Service.Page;

/// <summary>The page at /, put together as one file, since the hosts route nothing else outside /api.</summary>
internal static class ServicePage
{
    // They share one scope. The last one starts the page.
    private static readonly string[] Scripts = ["dom.js", "api.js", "zip.js", "chart.js", "lists.js", "run.js", "page.js"];

    public static byte[] Html { get; } = Encoding.UTF8.GetBytes(Text("index.html")
        .Replace("/* styles */", Text("page.css"), StringComparison.Ordinal)
        .Replace("/* scripts */", string.Join('\n', Scripts.Select(Text)), StringComparison.Ordinal));

    private static string Text(string name) => Embedded.Text(typeof(ServicePage).Assembly, name);
}
