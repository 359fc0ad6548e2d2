using Foothold.Cli.Hosting;
using Foothold.Service.Storage;

namespace Foothold.Service.Tests;

public sealed class SecurityTests(IdleService idle, Emulator emulator) : IClassFixture<IdleService>
{
    private readonly HttpClient http = idle.Service.Http;

    [Theory]
    [InlineData(null)]
    [InlineData("the-wrong-key")]
    [InlineData(IdleService.Key + "x")]
    public async Task EveryRoute_RefusesAMissingOrWrongKey(string? key)
    {
        using var stranger = ServeProcess.Client(idle.Service.Host.Url, key);
        Assert.NotEmpty(idle.Service.Host.Service.Api.Routes);

        foreach (var route in idle.Service.Host.Service.Api.Routes)
        {
            await stranger.ExpectAsync(
                401,
                route.Method,
                route.Template.Replace("{name}", "meadow").Replace("{id}", "any")
            );
        }

        await http.ReadAsync("/api/scenarios/meadow");
    }

    [Fact]
    public async Task Page_NeedsNoKey_AndMayAskOthersOnlyForTiles()
    {
        using var stranger = ServeProcess.Client(idle.Service.Host.Url, null);

        using var page = await stranger.GetAsync("/");

        Assert.Equal((HttpStatusCode.OK, "text/html"), (page.StatusCode, page.Content.Headers.ContentType?.MediaType));
        var policy = Assert.Single(page.Headers.GetValues("Content-Security-Policy"));
        Assert.StartsWith("default-src 'none'; script-src 'unsafe-inline';", policy);
        Assert.DoesNotMatch(@"\*|http", policy.Replace("img-src https://tile.openstreetmap.org ", "img-src "));
    }

    [Theory]
    [InlineData("0.0.0.0")]
    [InlineData("::")]
    public void Gate_BeyondLoopback_NeedsAKey(string address)
    {
        Assert.Contains(
            "FOOTHOLD_KEY",
            Assert.Throws<InputException>(() => new Gate(IPAddress.Parse(address), " ")).Message
        );
        Assert.Null(new Gate(IPAddress.Parse(address), "key").Refuse("key", "planner.example:7071", null));
    }

    [Theory]
    [InlineData("127.0.0.1:7071", null, true)]
    [InlineData("localhost:7071", "http://localhost:7071", true)]
    [InlineData("[::1]:7071", "http://[::1]:7071", true)]
    [InlineData("127.0.0.1:7071", "http://other.example", false)]
    [InlineData("127.0.0.1:7071", "null", false)]
    [InlineData("other.example:7071", "http://other.example:7071", false)]
    public void Gate_WithoutAKey_AdmitsOnlyLocalCallersAndItsOwnPage(string host, string? origin, bool admitted) =>
        Assert.Equal(
            admitted ? null : HttpStatusCode.Forbidden,
            new Gate(IPAddress.Loopback, null).Refuse(null, host, origin)?.Status
        );

    [Theory]
    [InlineData("PUT", "/api/scenarios/a%2F..%2Fmeadow")]
    [InlineData("DELETE", "/api/scenarios/a%5Cb")]
    [InlineData("DELETE", "/api/runs/latest")]
    [InlineData("GET", "/api/runs/a%0D%0Ab")]
    [InlineData("GET", "/api/runs/any/files/..%2Fother%2Fresult.json")]
    [InlineData("GET", "/api/runs/any/files/work%2Fstate")]
    [InlineData("GET", "/api/schedules/a%23b")]
    public Task Name_CannotLeaveItsFolder(string method, string path) => http.ExpectAsync(400, method, path);

    [Theory]
    [InlineData("../meadow/patches.csv")]
    [InlineData("tables/../../patches.csv")]
    [InlineData("..\\patches.csv")]
    [InlineData("/patches.csv")]
    [InlineData("C:\\patches.csv")]
    public async Task ZipEntry_CannotLeaveItsScenario(string path)
    {
        var files = Meadow.Files();
        files[path] = "overwritten";

        await http.RefusesAsync(400, "PUT", "/api/scenarios/escape", Meadow.Zip(files), "own folder");

        Assert.Empty(await idle.Service.Blobs.Scenarios.ListAsync("escape/"));
    }

    [Fact]
    public async Task TablePath_ReachesNoDiskUrlOrOtherScenario()
    {
        using var folder = new TempFolder();
        var onDisk = folder.Write("patches.csv", Meadow.Files()["patches.csv"]);
        string[] paths =
        [
            onDisk,
            new Uri(onDisk).AbsoluteUri,
            $"{idle.Service.Account.Uri}/scenarios/meadow/patches.csv",
            "../meadow/patches.csv",
        ];

        foreach (var path in paths)
        {
            var files = Meadow.Files();
            files["scenario.json"] = JsonNode
                .Parse(files["scenario.json"])!
                .AsObject()
                .With("patches", path)
                .ToJsonString();
            await http.RefusesAsync(400, "PUT", "/api/scenarios/reach", Meadow.Zip(files), "own folder");
        }
    }

    [Fact]
    public async Task Serve_DoesNotRepeatABadConnectionString()
    {
        using var serve = CommandLine.Start(
            "serve",
            "--port",
            "0",
            "--storage",
            emulator.NewAccount().Replace(Azurite.Key, "not*base64*secret")
        );

        Assert.Equal(2, await serve.ExitAsync());
        Assert.Contains("not a storage connection string", serve.Output);
        Assert.DoesNotContain("secret", serve.Output);
    }
}
