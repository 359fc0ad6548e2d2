namespace Foothold.Runs.Storage;

/// <summary>The writes and moves that publishing makes. A test puts faults into them.</summary>
internal class Disk
{
    // The waits double from 20 ms, and come to five seconds.
    private const int Attempts = 9;

    public static Disk Real { get; } = new();

    /// <summary>Returns once the file is on the disk, so that a lack of space shows here.</summary>
    public virtual void Write(string path, byte[] content)
    {
        using var file = new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.None, bufferSize: 0);
        try
        {
            file.Write(content);
            file.Flush(flushToDisk: true);
        }
        catch (ArgumentOutOfRangeException error)
        {
            // This is how .NET reports a file that passes a quota on its size.
            throw new IOException("The file is larger than the system allows", error);
        }
    }

    /// <summary>Tries for a while, as on Windows a virus scanner or a spreadsheet may hold either file.</summary>
    public void Move(string from, string to, bool overwrite)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                MoveOnce(from, to, overwrite);
                return;
            }
            catch (Exception error) when (attempt < Attempts && IsBlocked(error) && (overwrite || !File.Exists(to)))
            {
                Wait(TimeSpan.FromMilliseconds(10 << attempt));
            }
        }
    }

    protected virtual void MoveOnce(string from, string to, bool overwrite) => File.Move(from, to, overwrite);

    protected virtual void Wait(TimeSpan time) => Thread.Sleep(time);

    private static bool IsBlocked(Exception error) =>
        error
            is UnauthorizedAccessException
                or (IOException and not (FileNotFoundException or DirectoryNotFoundException));
}
