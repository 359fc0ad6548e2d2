using System.Security.Cryptography;

namespace Foothold.Formats.Inputs;

/// <summary>Loads a scenario's files and keeps the list of them.</summary>
internal sealed class SourceFiles(IScenarioFiles files)
{
    private readonly List<InputFile> loaded = [];

    public IReadOnlyList<InputFile> Loaded => loaded;

    public SourceFile Load(string path, int limit = Limits.FileBytes) =>
        TryLoad(path, limit)
        ?? throw new InputException(
            path,
            null,
            "There is no such file.",
            loaded.Count == 0
                ? "Check the path."
                : "Check its name and letter case; paths are relative to the scenario file."
        );

    /// <summary>The file beside another that differs only in its extension, in either letter case.</summary>
    public SourceFile? TryLoadBeside(string path, string extension) =>
        TryLoad(Path.ChangeExtension(path, extension))
        ?? TryLoad(Path.ChangeExtension(path, extension.ToUpperInvariant()));

    public SourceFile? TryLoad(string path, int limit = Limits.FileBytes)
    {
        using var stream = files.Open(path);
        if (stream is null)
        {
            return null;
        }

        if (stream.Length > limit)
        {
            throw Limits.Exceeded(
                path,
                $"{limit / Limits.Megabyte} MB",
                "Check that it is the right file, or leave out the rows and columns that are not needed."
            );
        }

        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        if (!loaded.Exists(file => file.Path == path))
        {
            loaded.Add(new InputFile(path, bytes.Length, Convert.ToHexStringLower(SHA256.HashData(bytes))));
        }

        return new SourceFile(path, bytes);
    }
}
