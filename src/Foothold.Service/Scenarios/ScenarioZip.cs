using System.IO.Compression;
using Foothold.Formats.Inputs;

namespace Foothold.Service.Scenarios;

/// <summary>Unpacks scenarios within the limits.</summary>
internal static class ScenarioZip
{
    public static ScenarioBundle Read(byte[] content) =>
        ReadAny(content) is var bundle && bundle.Files.ContainsKey(ScenarioBundle.Root)
            ? bundle
            : throw new InputException(
                "upload",
                null,
                $"The zip has no {ScenarioBundle.Root} at its root.",
                "Zip the folder that holds that file."
            );

    /// <summary>With or without a scenario file.</summary>
    public static ScenarioBundle ReadAny(byte[] content)
    {
        try
        {
            using var zip = new ZipArchive(new MemoryStream(content), ZipArchiveMode.Read);
            var entries = zip.Entries.Where(e => !IsClutter(e.FullName.Replace('\\', '/'))).ToList();
            CheckSize(entries.Count, entries.Sum(e => (double)e.Length));
            var files = new Dictionary<string, byte[]>();
            foreach (var entry in entries)
            {
                // No more than the declared length is read, so an entry gains nothing by understating it.
                var bytes = new byte[entry.Length];
                using var stream = entry.Open();
                stream.ReadExactly(bytes);
                if (System.IO.Hashing.Crc32.HashToUInt32(bytes) != entry.Crc32)
                {
                    throw new InvalidDataException();
                }

                if (!files.TryAdd(ScenarioBundle.Inside(entry.FullName), bytes))
                {
                    throw new InputException(
                        Phrases.Quote(entry.FullName),
                        null,
                        "The zip holds this file twice.",
                        "Make the zip afresh."
                    );
                }
            }

            return new ScenarioBundle(WithoutWrapper(files));
        }
        catch (Exception bad)
            when (bad is InvalidDataException or IOException or NotSupportedException or OverflowException)
        {
            throw new InputException(
                "upload",
                null,
                "This is not a zip file, or it is damaged or encrypted.",
                "Zip the scenario's folder and send that as the body."
            );
        }
    }

    public static void CheckSize(int files, double bytes)
    {
        if (files > Limits.Files || bytes > Limits.UnzippedBytes)
        {
            throw RefusalException.TooLarge(
                $"A scenario may hold {Limits.Files:N0} files and {Limits.UnzippedBytes >> 20} MiB once unpacked. "
                    + "Leave out what scenario.json does not name."
            );
        }
    }

    /// <summary>
    /// The bytes that the readers could meet, counting what gzipped tables and workbooks expand to. Stops soon after
    /// the limit.
    /// </summary>
    public static long Unpacked(ScenarioBundle bundle)
    {
        long total = 0;
        var buffer = new byte[1 << 16];
        foreach (var content in bundle.Files.Values)
        {
            var before = total;
            try
            {
                if (content is [0x1f, 0x8b, ..])
                {
                    Count(new GZipStream(new MemoryStream(content), CompressionMode.Decompress));
                }
                else if (content is [(byte)'P', (byte)'K', 3, 4, ..])
                {
                    using var zip = new ZipArchive(new MemoryStream(content), ZipArchiveMode.Read);
                    foreach (var entry in zip.Entries)
                    {
                        Count(entry.Open());
                    }
                }
            }
            catch (InvalidDataException)
            {
                // The file's own reader reports the damage, by name, and gets no further than we did.
            }

            total = Math.Max(total, before + content.Length);
        }

        return total;

        void Count(Stream stream)
        {
            using (stream)
            {
                while (total <= Limits.UnzippedBytes && stream.Read(buffer) is var read and > 0)
                {
                    total += read;
                }
            }
        }
    }

    private static bool IsClutter(string path) =>
        path.EndsWith('/')
        || path.StartsWith("__MACOSX/", StringComparison.Ordinal)
        || path.EndsWith(".DS_Store", StringComparison.Ordinal);

    /// <summary>File managers zip a folder with the folder itself on top.</summary>
    private static Dictionary<string, byte[]> WithoutWrapper(Dictionary<string, byte[]> files)
    {
        if (files.ContainsKey(ScenarioBundle.Root))
        {
            return files;
        }

        var tops = files.Keys.Select(path => path[..(path.IndexOf('/') + 1)]).Distinct().ToList();
        return tops is [var top] && files.ContainsKey(top + ScenarioBundle.Root)
            ? files.ToDictionary(file => file.Key[top.Length..], file => file.Value)
            : files;
    }
}
