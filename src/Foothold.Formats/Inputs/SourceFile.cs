namespace Foothold.Formats.Inputs;

/// <summary>A file's contents, in memory, so that no parser sees a path or a failing network.</summary>
/// <param name="Name">As the user knows it.</param>
internal sealed record SourceFile(string Name, byte[] Bytes)
{
    public MemoryStream Open() => new(Bytes, writable: false);

    public bool StartsWith(ReadOnlySpan<byte> signature) => Bytes.AsSpan().StartsWith(signature);

    /// <summary>Runs a library's parser, which may answer a damaged file with any exception at all.</summary>
    public T Parse<T>(string format, Func<T> parser)
    {
        try
        {
            return parser();
        }
        catch (Exception error) when (error is not InputException)
        {
            throw Damaged(format, error.Message);
        }
    }

    public InputException Damaged(string format, string detail) =>
        new(
            Name,
            null,
            $"This cannot be read as {format}: {Phrases.Detail(detail)}.",
            "Copy or export the file again."
        );
}
