namespace Foothold.Formats.Inputs;

/// <param name="Path">Relative to the scenario file.</param>
internal sealed record InputFile(string Path, long Bytes, string Sha256);
