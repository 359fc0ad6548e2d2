using System.Text;
using System.Xml;
using System.Xml.Linq;

namespace Foothold.Formats.Inputs;

/// <summary>Loads XML as programs write it, within the limits. Nothing that it refers to is fetched.</summary>
internal static class XmlFiles
{
    private const int Deepest = 100;

    /// <param name="cure">For a file that is past the limits.</param>
    /// <exception cref="XmlException">The file is damaged.</exception>
    public static XElement Load(SourceFile file, string cure)
    {
        // A first pass, since building the tree of a file that nests without end takes as long.
        var elements = 0;
        using (var scan = Open(file))
        {
            while (scan.Read())
            {
                elements += scan.NodeType == XmlNodeType.Element ? 1 : 0;
                if (scan.Depth > Deepest || elements > Limits.Vertices)
                {
                    throw Limits.Exceeded(
                        file.Name,
                        $"{Phrases.Count(Limits.Vertices, "element")}, {Deepest} deep",
                        cure
                    );
                }
            }
        }

        using var reader = Open(file);
        return XElement.Load(reader);
    }

    private static XmlReader Open(SourceFile file)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

        // Web servers put empty lines before the declaration.
        var stream = file.Open();
        stream.Position = Math.Max(0, file.Bytes.AsSpan().IndexOfAnyExcept(" \t\r\n"u8));
        return XmlReader.Create(stream, null, new XmlParserContext(null, new AnyPrefix(), null, XmlSpace.None));
    }

    // Google Earth writes xsi:schemaLocation, and others gx: and atom:, without declaring the prefix.
    private sealed class AnyPrefix() : XmlNamespaceManager(new NameTable())
    {
        public override string LookupNamespace(string prefix) => base.LookupNamespace(prefix) ?? $"undeclared:{prefix}";
    }
}
