using System.Text;
using Foothold.Formats.Inputs;

namespace Foothold.Formats.Rasters;

/// <summary>The files beside a raster that belong to it.</summary>
/// <param name="load">Takes an extension, as <see cref="SourceFiles.PathBeside"/> does.</param>
internal sealed class RasterSidecars(Func<string, SourceFile?> load)
{
    public AuxFile Aux { get; } = AuxFile.Read(load(".aux.xml"));

    public SourceFile? Mask() => load(".msk");

    public string? WorldFile() => Text(load("tfw") ?? load("tifw") ?? load("tiffw") ?? load("wld"));

    public string? Projection() => Text(load("prj"));

    private static string? Text(SourceFile? file) =>
        file is { Bytes.Length: > 0 } ? Encoding.UTF8.GetString(TextEncodings.AsUtf8(file).Span).Trim() : null;
}
