namespace Foothold.Formats.Scenarios;

/// <summary>Writes files that must replace none.</summary>
internal static class NewFiles
{
    /// <summary>Writes nothing if any of them exists with other contents.</summary>
    public static void Write(List<(string Path, byte[] Bytes)> files, string cure)
    {
        try
        {
            files.RemoveAll(file =>
                File.Exists(file.Path)
                && new FileInfo(file.Path).Length == file.Bytes.Length
                && File.ReadAllBytes(file.Path).AsSpan().SequenceEqual(file.Bytes)
            );
            if (files.FindAll(file => Path.Exists(file.Path)) is [_, ..] taken)
            {
                throw new InputException([
                    .. taken.Select(file => new InputProblem(
                        file.Path,
                        null,
                        "The file exists, and was left as it is.",
                        cure
                    )),
                ]);
            }

            foreach (var (path, bytes) in files)
            {
                Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
                using var stream = new FileStream(path, FileMode.CreateNew);
                stream.Write(bytes);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(files[0].Path, null, $"The file cannot be written: {error.Message}", cure);
        }
    }
}
