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

    private static async Task<List<string>> AnswersAsync(Container container)
    {
        string[] names = ["a/one", "a/two", "a/deep/one", "ab/one", "b/å ä", "top"];
        string[] prefixes = ["", "a/", "b/", "none/"];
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
