using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using Foothold.Formats.Inputs;
using Foothold.Runs;
using Foothold.Runs.Pipeline;

namespace Foothold.Service.Scenarios;

/// <summary>
/// A scenario's files, in memory. The readers see nothing else, so no path can lead them to a disk or a URL.
/// </summary>
internal sealed class ScenarioBundle : IScenarioFiles
{
    public const string Root = "scenario.json";

    public ScenarioBundle(IEnumerable<KeyValuePair<string, byte[]>> files)
    {
        Files = new SortedDictionary<string, byte[]>(files.ToDictionary(), StringComparer.Ordinal);
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var (path, content) in Files)
        {
            hash.AppendData(Encoding.UTF8.GetBytes($"{path}\n{content.Length}\n"));
            hash.AppendData(content);
        }

        Digest = Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    public IReadOnlyDictionary<string, byte[]> Files { get; }

    /// <summary>SHA-256 over the paths and contents, whatever zip they came in.</summary>
    public string Digest { get; }

    /// <summary>The path with plain separators and no "." in it.</summary>
    /// <exception cref="InputException">It could lead out of the scenario, or cannot name a blob.</exception>
    public static string Inside(string path)
    {
        var parts = path.Split('/', '\\').Where(part => part != ".").ToList();
        return
            path.Length <= 256
            && parts.Count > 0
            && !path.Any(c => c == ':' || char.IsControl(c))
            && parts.All(p => p.Length > 0 && p[^1] != '.')
            ? string.Join('/', parts)
            : throw new InputException(
                Phrases.Quote(path),
                null,
                "The service reads only files inside the scenario's own folder.",
                "Put the file beside scenario.json or below it, "
                    + "and give a relative path of up to 256 characters, without '..' or ':'."
            );
    }

    /// <summary>The parsed scenario, shared by all runs on the same files.</summary>
    public static Instance Read(string digest, Func<ScenarioBundle> load, StepCache cache) =>
        cache
            .GetOrAdd(
                $"question/{digest}",
                () =>
                {
                    var bundle = load();
                    return Tuple.Create(InstanceReader.Read(bundle, Root), ScenarioZip.Unpacked(bundle));
                },
                read => (4 * read.Item2) + (1 << 20)
            )
            .Item1;

    public Stream? Open(string path) =>
        Files.TryGetValue(Inside(path), out var content) ? new MemoryStream(content, writable: false) : null;

    public byte[] ToZip()
    {
        using var buffer = new MemoryStream();
        using (var zip = new ZipArchive(buffer, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (var (path, content) in Files)
            {
                using var entry = zip.CreateEntry(path, CompressionLevel.Fastest).Open();
                entry.Write(content);
            }
        }

        return buffer.ToArray();
    }
}
