namespace Foothold.Formats.Inputs;

/// <summary>Where a scenario's files come from: a folder on a laptop, or an upload in the service.</summary>
internal interface IScenarioFiles
{
    /// <summary>
    /// Opens a file by its path relative to the scenario file; null if there is none. The stream can seek.
    /// </summary>
    /// <exception cref="InputException">The path is not allowed here.</exception>
    Stream? Open(string path);
}
