namespace Foothold.Service;

/// <summary>Files that are built into the service.</summary>
internal static class Embedded
{
    public static BinaryData Read(string name)
    {
        using var resource = typeof(Embedded).Assembly.GetManifestResourceStream(name)!;
        return BinaryData.FromStream(resource);
    }
}
