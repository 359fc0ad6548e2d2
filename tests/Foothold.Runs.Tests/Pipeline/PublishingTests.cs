using System.Text;
using Foothold.Formats;
using Foothold.Runs.Storage;

namespace Foothold.Runs.Tests.Pipeline;

public sealed class PublishingTests : IDisposable
{
    private static readonly string[] Earlier =
    [
        "plan.csv",
        "plan.gpkg",
        "plan.gpkg-wal",
        "plan.tif",
        "plan.tif.aux.xml",
        "plan.tif.ovr",
        "sweep.csv",
        "result.json",
    ];
    private static readonly string[] Later = ["plan.csv", "plan.gpkg", "report.html", "result.json"];

    private readonly TempFolder folder = new();

    public PublishingTests()
    {
        Array.ForEach(Earlier, name => folder.Write(name, "earlier"));
        folder.Write("notes.txt", "mine");
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Publishing_RemovesWhatTheEarlierRunAndAGisLeft_AndNothingElse()
    {
        Publish(Disk.Real);

        AssertHolds(Later, "later");
    }

    [Fact]
    public void AFailureAtAnyStep_LeavesTheEarlierFiles()
    {
        var failures = 0;
        while (
            Record.Exception(() =>
                Publish(
                    new FaultyDisk(step =>
                        step == failures ? new FileNotFoundException("No space left on device") : null
                    )
                )
            )
                is { } error
        )
        {
            Assert.Contains("No file in the folder was changed", error.Message, StringComparison.Ordinal);
            AssertHolds(Earlier, "earlier");
            failures++;
        }

        Assert.True(failures > Earlier.Length + (2 * Later.Length));
        AssertHolds(Later, "later");
    }

    [Fact]
    public void AKillAtAnyStep_EvenOfTheRecovery_NeverMixesTwoRuns()
    {
        var kills = 0;
        FaultyDisk KilledAt(int last) => new(step => step == last ? new OperationCanceledException() : null);
        while (Record.Exception(() => Publish(KilledAt(kills))) is not null)
        {
            AssertUnmixed();
            Record.Exception(new FolderPublisher(folder.Path, KilledAt(kills % 5)).Recover);
            AssertUnmixed();
            FolderStore.Recover(folder.Path);
            AssertHolds(Earlier, "earlier");
            kills++;
        }

        Assert.True(kills > Earlier.Length + (2 * Later.Length));
    }

    [Theory]
    [InlineData(5, true)]
    [InlineData(9, false)]
    public void AMoveThatAnotherProgramBlocks_IsTriedAgainForAWhile(int blocked, bool succeeds)
    {
        var disk = new FaultyDisk(step => step >= 7 && step < 7 + blocked ? new IOException("It is in use") : null);

        var error = Record.Exception(() => Publish(disk));

        Assert.Equal(succeeds, error is null);
        AssertHolds(succeeds ? Later : Earlier, succeeds ? "later" : "earlier");
    }

    [Fact]
    public void AFormatThatCannotBeMade_IsANote_AndTheOthersAreWritten()
    {
        var (files, notes) = RunOutputs.Attempt([
            ("plan.gpkg", () => throw new TypeInitializationException("Sqlite", new DllNotFoundException("/home/x"))),
            ("plan.tif", () => [1]),
        ]);

        Assert.Equal("plan.tif", Assert.Single(files).Item1);
        Assert.Matches("^plan.gpkg was not written, because a library [^/]*$", Assert.Single(notes));
    }

    private void Publish(Disk disk) =>
        new FolderPublisher(folder.Path, disk).Publish([
            .. Later.Select(name => (name, Encoding.UTF8.GetBytes("later"))),
        ]);

    private Dictionary<string, string> Outputs() =>
        Directory
            .GetFiles(folder.Path)
            .Where(path => !path.EndsWith(".txt", StringComparison.Ordinal))
            .ToDictionary(path => Path.GetFileName(path), File.ReadAllText);

    private void AssertHolds(string[] names, string content)
    {
        Assert.Equal(
            names.Order().Select(name => KeyValuePair.Create(name, content)),
            Outputs().OrderBy(file => file.Key)
        );
        Assert.Equal("mine", File.ReadAllText(folder.PathTo("notes.txt")));
        Assert.Empty(Directory.GetDirectories(folder.Path));
    }

    private void AssertUnmixed()
    {
        var outputs = Outputs();
        Assert.True(outputs.Values.Distinct().Count() <= 1);
        Assert.True(
            !outputs.TryGetValue("result.json", out var run)
                || outputs.Count == (run == "later" ? Later : Earlier).Length
        );
    }

    /// <param name="fault">What the write or move of that number throws, if anything.</param>
    private sealed class FaultyDisk(Func<int, Exception?> fault) : Disk
    {
        private int steps;

        public override void Write(string path, byte[] content)
        {
            File.WriteAllBytes(path, content[..1]);
            Step();
            File.WriteAllBytes(path, content);
        }

        protected override void MoveOnce(string from, string to, bool overwrite)
        {
            Step();
            base.MoveOnce(from, to, overwrite);
        }

        protected override void Wait(TimeSpan time) { }

        private void Step()
        {
            if (fault(steps++) is { } error)
            {
                throw error;
            }
        }
    }
}
