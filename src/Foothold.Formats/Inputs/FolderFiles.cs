namespace Foothold.Formats.Inputs;

/// <summary>
/// The files on the user's own disk. Paths may leave the folder, since the user may read them anyway.
/// </summary>
internal sealed class FolderFiles(string folder) : IScenarioFiles
{
    public Stream? Open(string path)
    {
        var full = Path.GetFullPath(Path.Combine(folder, path));
        try
        {
            if (!File.Exists(full))
            {
                return null;
            }

            // Excel keeps a lock on a workbook that is open.
            var stream = new FileStream(full, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            if (stream.CanSeek)
            {
                return stream;
            }

            stream.Dispose();
            throw new InputException(path, null, "This is a pipe or a device.", "Save its contents to a file.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                path,
                null,
                $"The file cannot be opened: {error.Message}",
                "Check that you may read it."
            );
        }
    }
}
