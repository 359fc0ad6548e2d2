using Foothold.Formats.Inputs;
using Foothold.Formats.Pages;

namespace Foothold.Service.Page;

/// <summary>The page at /, put together as one file, since the hosts route nothing else outside /api.</summary>
/// <param name="Libraries">Scripts from the folder Vendor, each after its licence.</param>
internal sealed record ServicePage(string[] Libraries, string LibraryStyles)
{
    public static byte[] Html { get; } =
        new PageRenderer(typeof(ServicePage).Assembly).Render(
            "page",
            new ServicePage([Library("leaflet"), Library("fflate")], Text("leaflet.css"))
        );

    private static string Library(string name) => $"/*\n{Text($"{name}-licence.txt")}*/\n{Text($"{name}.js")}";

    private static string Text(string name) => Embedded.Text(typeof(ServicePage).Assembly, $"Page.{name}");
}
