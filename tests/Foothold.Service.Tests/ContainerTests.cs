using Azure.Storage.Blobs;
using Foothold.Service.Storage;

namespace Foothold.Service.Tests;

public sealed class ContainerTests(Emulator emulator)
{
    [Fact]
    public async Task AFolder_AnswersRandomCallsAsBlobStorageDoes()
    {
        using var folder = new TempFolder();
        using var store = new StoreFolder(folder.Path);
        var blobs = new Containers(new BlobServiceClient(emulator.NewAccount()));
        await Task.WhenAll(blobs.EnsureAsync(), store.Containers.EnsureAsync());

        Assert.Equal(await AnswersAsync(blobs.Runs), await AnswersAsync(store.Containers.Runs));
    }

    [Fact]
    public async Task AName_CannotLeadOutOfTheFolder()
    {
        using var folder = new TempFolder();
        using var store = new StoreFolder(folder.PathTo("store"));

        await Assert.ThrowsAsync<ArgumentException>(() => store.Containers.Runs.WriteAsync("../../outside", [1]));

        Assert.False(File.Exists(folder.PathTo("outside")));
    }

    [Fact]
    public async Task NamesThatWindowsOrMacOsWouldConfuse_GetPathsOfTheirOwn()
    {
        string[] names = ["ponds/a", "Ponds/a", "PONDS/a", "%50onds/a", "con/a", "Con/a", "nul.json", "b/Å", "b/å"];
        using var folder = new TempFolder();
        using var store = new StoreFolder(folder.Path);
        var container = store.Containers.Runs;

        foreach (var (place, name) in names.Index())
        {
            Assert.True(await container.WriteAsync(name, [(byte)place], Container.Absent));
        }

        await container.DeleteAsync("ponds/a");
        var paths = Directory.GetFileSystemEntries(folder.PathTo("runs"), "*", SearchOption.AllDirectories);
        Assert.Distinct(paths, StringComparer.OrdinalIgnoreCase);
        Assert.DoesNotContain(paths, path =>
            Path.GetFileNameWithoutExtension(path).ToUpperInvariant() is "CON" or "NUL"
        );
        Assert.Equal(
            names[1..].Order(StringComparer.Ordinal),
            (await container.ListAsync("")).Select(file => file.Name)
        );
        Assert.Null(await container.ReadAsync("ponds/a"));
        Assert.Equal([1], (await container.ReadAsync("Ponds/a"))?.Content);
    }

    [Fact]
    public async Task FoldersThatWereStoredUnderSuchNames_StillOpen()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux can have made them.");
        string[] names = ["Ponds/a", "con/a", "ponds/a"];
        using var folder = new TempFolder();
        Array.ForEach(names, name => folder.Write($"runs/{name}", name));
        using var store = new StoreFolder(folder.Path);

        await store.Containers.Runs.WriteAsync("con/b", [1]);

        Assert.True(File.Exists(folder.PathTo("runs/con/b")));
        await Assert.AllAsync(names, async name =>
            Assert.Equal(
                System.Text.Encoding.UTF8.GetBytes(name),
                (await store.Containers.Runs.ReadAsync(name))?.Content
            )
        );
    }

    private static async Task<List<string>> AnswersAsync(Container container)
    {
        string[] names = ["a/one", "a/two", "a/deep/one", "ab/one", "b/å ä", "top", "A/one", "a/One", "con/nul.txt"];
        string[] prefixes = ["", "a/", "b/", "none/", "A/", "con/"];
        var random = new Random(18);
        Dictionary<string, string> versions = [];
        List<string> answers = [];
        for (var call = 0; call < 300; call++)
        {
            var name = names[random.Next(names.Length)];
            var prefix = prefixes[random.Next(prefixes.Length)];
            byte[] content = [(byte)call];
            object? answer = random.Next(8) switch
            {
                0 => await container.WriteAsync(name, content, stamp: $"{call}"),
                1 => await container.WriteAsync(name, content, Container.Absent),
                2 => await container.WriteAsync(name, content, versions.GetValueOrDefault(name, Container.Absent)),
                3 => await container.DeleteAsync(name),
                4 => string.Join(
                    ',',
                    (await container.ListAsync(prefix)).Select(file => (file.Name, file.Bytes, file.Stamp))
                ),
                5 => string.Join(',', await container.ChildrenAsync(prefix)),
                6 => await PagesAsync(prefix),
                _ => await ReadAsync(name),
            };
            answers.Add($"{call} {name} {prefix}: {answer}");
        }

        return answers;

        async Task<byte?> ReadAsync(string name)
        {
            var file = await container.ReadAsync(name);
            versions[name] = file?.Version ?? Container.Absent;
            return file?.Content[0];
        }

        async Task<string> PagesAsync(string prefix, string? marker = null)
        {
            var (page, next) = await container.PageAsync(prefix, 2, marker);
            return string.Join(',', next is null ? page : [.. page, await PagesAsync(prefix, next)]);
        }
    }
}
