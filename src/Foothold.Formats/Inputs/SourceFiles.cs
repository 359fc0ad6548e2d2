using System.Security.Cryptography;

namespace Foothold.Formats.Inputs;

/// <summary>Loads a scenario's files and keeps the list of them.</summary>
internal sealed class SourceFiles(IScenarioFiles files)
{
    private readonly List<InputFile> loaded = [];

    // Its members, and the files beside each, are asked for one after another.
    private SourceFile? lastZip;

    public IReadOnlyList<InputFile> Loaded => loaded;

    /// <param name="extension">Takes the place of the path's own, or follows it if it starts with a point.</param>
    public static string PathBeside(string path, string extension) =>
        extension.StartsWith('.') ? path + extension : Path.ChangeExtension(path, extension);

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

    /// <summary>The file at <see cref="PathBeside"/>, in either letter case. That of a.asc.gz may be a.prj.</summary>
    public SourceFile? TryLoadBeside(string path, string extension) =>
        TryLoad(PathBeside(path, extension))
        ?? TryLoad(PathBeside(path, extension.ToUpperInvariant()))
        ?? (path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? TryLoadBeside(path[..^3], extension) : null);

    /// <param name="path">It may lead into a zip, as "rasters.zip/cost.tif" does.</param>
    public SourceFile? TryLoad(string path, int limit = Limits.FileBytes)
    {
        using var stream = files.Open(path);
        if (stream is null)
        {
            return TryUnzip(path);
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

    private SourceFile? TryUnzip(string path)
    {
        const string Ending = ".zip/";
        if (path.IndexOf(Ending, StringComparison.OrdinalIgnoreCase) is not (> 0 and var at))
        {
            return null;
        }

        var (zip, member) = (path[..(at + Ending.Length - 1)], path[(at + Ending.Length)..]);
        lastZip = lastZip?.Name == zip ? lastZip : TryLoad(zip);
        return lastZip is not null && Archives.Member(lastZip, member) is { } file ? file with { Name = path } : null;
    }
}
