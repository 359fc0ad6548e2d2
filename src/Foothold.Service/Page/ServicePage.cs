using Foothold.Formats.Pages;

namespace Foothold.Service.Page;

/// <summary>The page at /, put together as one file, since the hosts route nothing else outside /api.</summary>
internal static class ServicePage
{
    public static byte[] Html { get; } = new PageRenderer(typeof(ServicePage).Assembly).Render("page", new object());
}
