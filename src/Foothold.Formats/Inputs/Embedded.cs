using System.Reflection;
using System.Text;

namespace Foothold.Formats.Inputs;

/// <summary>Files that are built into an assembly.</summary>
internal static class Embedded
{
    public static byte[] Bytes(Assembly assembly, string name)
    {
        using var resource = assembly.GetManifestResourceStream(name)!;
        var bytes = new byte[resource.Length];
        resource.ReadExactly(bytes);
        return bytes;
    }

    public static string Text(Assembly assembly, string name) => Encoding.UTF8.GetString(Bytes(assembly, name));
}
