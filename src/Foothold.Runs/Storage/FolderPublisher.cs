using System.Text;

namespace Foothold.Runs.Storage;

/// <summary>Puts a set of outputs into a folder in place of the earlier ones: all of them, or none.</summary>
/// <remarks>
/// The new files are written aside first. Then the earlier ones move out, their result first, and the new ones move
/// in, their result last. So the folder never holds files of two runs, nor a result without its other files. What a
/// failure or a kill leaves half done is undone.
/// </remarks>
internal sealed class FolderPublisher(string folder, Disk disk)
{
    private readonly string work = Path.Combine(folder, ".foothold-publishing");

    public bool IsHalfDone => Directory.Exists(work);

    private string New => Path.Combine(work, "new");

    private string Old => Path.Combine(work, "old");

    // The list of the new files has the second name from when they begin to move in.
    private string Listed => Path.Combine(work, "listed");

    private string MovingIn => Path.Combine(work, "moving-in");

    /// <param name="files">The one that vouches for the others comes last.</param>
    /// <exception cref="IOException">They could not all be written, and the folder is as it was.</exception>
    public void Publish(IReadOnlyList<(string Name, byte[] Content)> files)
    {
        string[] names = [.. files.Select(file => file.Name)];
        var current = names[^1];
        try
        {
            Recover();
            Directory.CreateDirectory(New);
            Directory.CreateDirectory(Old);
            foreach (var (name, content) in files)
            {
                current = name;
                disk.Write(Path.Combine(New, name), content);
            }

            disk.Write(Listed, Encoding.UTF8.GetBytes(string.Join('\n', names)));
            foreach (var name in Replaced(names))
            {
                current = name;
                Move(name, folder, Old);
            }

            disk.Move(Listed, MovingIn, overwrite: true);
            foreach (var name in names)
            {
                current = name;
                Move(name, New, folder);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            Recover();
            throw new IOException(
                $"{Path.Combine(folder, current)} could not be written: {error.Message.TrimEnd('.')}. "
                    + "No file in the folder was changed. "
                    + "Free some space, or close the program that has the file open, and run the same command again.",
                error
            );
        }

        Recover();
    }

    /// <summary>Puts the earlier files back, unless every new one is in. It may be cut short and repeated.</summary>
    public void Recover()
    {
        if (!IsHalfDone)
        {
            return;
        }

        var names = File.Exists(MovingIn) ? File.ReadAllLines(MovingIn) : [];
        var movedIn = Array.FindAll(names, name => !File.Exists(Path.Combine(New, name)));
        if (names.Length == 0 || movedIn.Length < names.Length)
        {
            Array.ForEach(movedIn, name => Move(name, folder, New));
            File.Delete(MovingIn);
            foreach (var name in EarlierFiles().OrderBy(name => name == OutputFiles.Result))
            {
                Move(name, Old, folder);
            }
        }

        // While the list is there, the earlier files are not put back.
        if (Directory.Exists(Old))
        {
            Directory.Delete(Old, recursive: true);
        }

        Directory.Delete(work, recursive: true);
    }

    private string[] EarlierFiles() =>
        Directory.Exists(Old) ? [.. new DirectoryInfo(Old).GetFiles().Select(file => file.Name)] : [];

    // Without a result beside it, a file that this run does not write may be the user's own.
    private IEnumerable<string> Replaced(string[] names)
    {
        var hasResult = File.Exists(Path.Combine(folder, OutputFiles.Result));
        return names
            .Concat(hasResult ? OutputFiles.OtherThan(names) : [])
            .OrderBy(name => name != OutputFiles.Result)
            .SelectMany(OutputFiles.WithSidecars)
            .Where(name => File.Exists(Path.Combine(folder, name)));
    }

    private void Move(string name, string from, string to) =>
        disk.Move(Path.Combine(from, name), Path.Combine(to, name), overwrite: true);
}
