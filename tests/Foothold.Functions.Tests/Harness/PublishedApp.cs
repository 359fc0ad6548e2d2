[assembly: AssemblyFixture(typeof(PublishedApp))]

namespace Foothold.Functions.Tests.Harness;

/// <summary>The Functions app, published as `azd` publishes it for instances of two cores.</summary>
public sealed class PublishedApp : IAsyncLifetime
{
    private readonly TempFolder folder = new();

    public string Folder => folder.Path;

    public JsonNode HostJson => Read("host.json");

    /// <summary>Every function's trigger, by the function's name.</summary>
    public Dictionary<string, JsonNode> Triggers =>
        Read("functions.metadata")
            .AsArray()
            .ToDictionary(
                function => function!.Text("name"),
                function =>
                    function!["bindings"]!
                        .AsArray()
                        .Single(binding => binding!.Text("type").EndsWith("Trigger", StringComparison.Ordinal))!
            );

    public async ValueTask InitializeAsync()
    {
        // Build servers would outlive the test, holding its pipes open.
        using var publish = new ChildProcess(
            "dotnet",
            [
                "publish",
                Repository.PathTo("src/Foothold.Functions"),
                "-c",
                "Release",
                "-o",
                Folder,
                "-p:RunAnalyzers=false",
                "-p:FOOTHOLD_INSTANCE_MB=4096",
                "--disable-build-servers",
            ]
        );
        Assert.True(await publish.ExitAsync(3 * ChildProcess.Patience) == 0, publish.Output);
    }

    public ValueTask DisposeAsync()
    {
        folder.Dispose();
        return ValueTask.CompletedTask;
    }

    private JsonNode Read(string name) => JsonNode.Parse(File.ReadAllText(folder.PathTo(name)))!;
}
