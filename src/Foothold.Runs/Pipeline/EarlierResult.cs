using Foothold.Formats.Results;
using Foothold.Runs.Storage;

namespace Foothold.Runs.Pipeline;

/// <summary>
/// The result that <see cref="RunOptions.From"/> names. A host copies it into the run before the first round.
/// </summary>
internal static class EarlierResult
{
    private const string Name = "work/earlier";

    /// <param name="path">A result.json, or a folder that holds one.</param>
    /// <exception cref="InputException">There is none, or it cannot be read.</exception>
    public static RunResult FromDisk(string path)
    {
        var file = Directory.Exists(path) ? Path.Combine(path, OutputFiles.Result) : path;
        return File.Exists(file)
            ? ResultJson.Read(File.ReadAllBytes(file), file)
            : throw new InputException(
                "--from",
                null,
                $"There is no file {file}.",
                "Give the result.json of an earlier run, or its folder."
            );
    }

    public static void Keep(IRunStore store, RunResult result) => store.CreateSealed(Name, ResultJson.Write(result));

    public static RunResult In(IRunStore store) => ResultJson.WithLimits(ResultJson.Read(store.RequireSealed(Name)));
}
