using System.Text.Json;
using Foothold.Service.Api;
using Foothold.Service.Schedules;
using Foothold.Service.Storage;
using Json.Schema;

namespace Foothold.Service.Tests;

public sealed class ApiTests(IdleService idle, Emulator emulator) : IClassFixture<IdleService>
{
    private readonly HttpClient http = idle.Service.Http;

    [Fact]
    public async Task OpenApi_NamesExactlyTheRoutesAndFieldsThatThereAre()
    {
        var document = await http.ReadAsync("/api/openapi.json");
        IEnumerable<string> Fields(string schema) =>
            document["components"]!["schemas"]![schema]!["properties"]!.AsObject().Select(field => field.Key).Order();
        static IEnumerable<string> Members<T>() =>
            typeof(T).GetProperties().Select(member => JsonNamingPolicy.CamelCase.ConvertName(member.Name)).Order();

        var documented = document["paths"]!
            .AsObject()
            .SelectMany(path =>
                path.Value!.AsObject()
                    .Where(item => item.Key != "parameters")
                    .Select(item => $"{item.Key.ToUpperInvariant()} {path.Key}")
            );

        var routes = idle
            .Service.Host.Service.Api.Routes.Select(route => $"{route.Method} {route.Template}")
            .Order()
            .ToList();
        Assert.Equal(routes, documented.Order());
        Assert.Equal(RunBody.Keys.Order(), Fields("RunRequest"));
        Assert.Equal(Members<RunView>(), Fields("Run"));
        Assert.Equal(Members<LatestRun>(), Fields("LatestRun"));
        var manual = File.ReadAllText(Repository.PathTo("docs/api.md"));
        Assert.All(routes.Concat(RunBody.Keys), name => Assert.Contains($"`{name}`", manual));
    }

    [Fact]
    public async Task Answers_FitTheirSchemas()
    {
        var schemas = (await http.ReadAsync("/api/openapi.json"))["components"]!["schemas"]!
            .ToJsonString()
            .Replace("#/components/schemas/", "#/$defs/");
        (string Schema, JsonNode Answer)[] answers =
        [
            ("Scenario", await http.ReadAsync("/api/scenarios/meadow")),
            ("Run", await http.ExpectAsync(202, "POST", "/api/runs", Meadow.Iterating("shaped"))),
            (
                "Schedule",
                await http.ExpectAsync(
                    201,
                    "PUT",
                    "/api/schedules/shaped",
                    """{"cron": "0 3 * * 1", "run": {"scenario": "meadow", "budget": 500}}"""
                )
            ),
            ("Problem", await http.ExpectAsync(400, "POST", "/api/runs", "{}")),
        ];

        Assert.All(answers, answer =>
            Assert.True(
                JsonSchema
                    .FromText(
                        $$"""{"$defs": {{schemas}}, "$ref": "#/$defs/{{answer.Schema}}", "unevaluatedProperties": false}"""
                    )
                    .Evaluate(JsonSerializer.SerializeToElement(answer.Answer))
                    .IsValid
            )
        );
    }

    [Theory]
    [InlineData("""{"scenario": "meadow", "sampels": 3}""", "Did you mean \"samples\"?")]
    [InlineData("""{"scenario": "meadow", "time_limit": 3}""", "Did you mean \"timeLimit\"?")]
    [InlineData("""{"budget": 3}""", "scenario: This is required")]
    [InlineData("""{"scenario": "nowhere"}""", "no scenario named 'nowhere'")]
    [InlineData("""{"scenario": "meadow", "samples": 2.5}""", "whole number")]
    [InlineData("""{"scenario": "meadow", "samples": 1e99}""", "whole number")]
    [InlineData("""{"scenario": "meadow", "samples": 0}""", "samples")]
    [InlineData("""{"scenario": "meadow", "budget": "lots"}""", "budget")]
    [InlineData("""{"scenario": "meadow", "budgets": [5, null]}""", "a list of amounts")]
    [InlineData("""{"scenario": "meadow", "gap": "NaN"}""", "a share")]
    [InlineData("""{"scenario": "meadow", "method": "magic"}""", "method")]
    [InlineData("""{"scenario": "meadow", "id": "a/b"}""", "cannot be used as a name")]
    [InlineData("""{"scenario": "meadow", "id": "\ud800"}""", "not a JSON object")]
    [InlineData("""{"scenario": "meadow", "seed": 1, "seed": 2}""", "repeats a key")]
    [InlineData("{scenario: meadow}", "line 1, column 2")]
    [InlineData("[]", "not a JSON object")]
    [InlineData("", "not a JSON object")]
    public Task BadRun_IsRefusedWithItsCause(string body, string saying) =>
        http.RefusesAsync(400, "POST", "/api/runs", body, saying);

    [Theory]
    [InlineData("""{"cron": "0 0 3 * * 1", "run": {"scenario": "meadow"}}""", "five fields")]
    [InlineData("""{"cron": "", "run": {"scenario": "meadow"}}""", "five fields")]
    [InlineData("""{"cron": "0 0 30 2 *", "run": {"scenario": "meadow"}}""", "never occurs")]
    [InlineData("""{"cron": "@daily", "timeZone": "Europe/Atlantis", "run": {"scenario": "meadow"}}""", "time zone")]
    [InlineData("""{"cron": "@daily", "timeZone": "../zoneinfo/UTC", "run": {"scenario": "meadow"}}""", "time zone")]
    [InlineData(
        """{"cron": "@daily", "timezone": "UTC", "run": {"scenario": "meadow"}}""",
        "Did you mean \"timeZone\"?"
    )]
    [InlineData("""{"cron": "@daily", "run": {"scenario": "meadow", "id": "x"}}""", "run.id")]
    [InlineData("""{"cron": "@daily", "run": {"scenario": "meadow", "samples": -1}}""", "samples")]
    [InlineData("""{"cron": "@daily"}""", "run: This is required")]
    public Task BadSchedule_IsRefusedWithItsCause(string body, string saying) =>
        http.RefusesAsync(400, "PUT", "/api/schedules/bad", body, saying);

    [Theory]
    [InlineData(404, "GET", "/api/runs/none")]
    [InlineData(404, "DELETE", "/api/runs/none")]
    [InlineData(404, "POST", "/api/runs/none/cancel")]
    [InlineData(404, "GET", "/api/runs/none/files/result.json")]
    [InlineData(404, "GET", "/api/scenarios/none")]
    [InlineData(404, "DELETE", "/api/scenarios/none")]
    [InlineData(404, "GET", "/api/schedules/none")]
    [InlineData(404, "DELETE", "/api/schedules/none")]
    [InlineData(404, "GET", "/api/none")]
    [InlineData(405, "PUT", "/api/runs")]
    [InlineData(400, "GET", "/api/runs?limit=0")]
    [InlineData(400, "GET", "/api/runs?page=*")]
    public Task Error_IsAProblemDocument(int status, string method, string path) =>
        http.ExpectAsync(status, method, path);

    [Fact]
    public async Task BadScenario_IsRefusedWithFileAndRow_AndTheStoredOneStays()
    {
        var files = Meadow.Files();
        files["tables/parcels.csv"] = files["tables/parcels.csv"].Replace("p0,100", "p0,-100");
        var before = await http.ReadAsync("/api/scenarios/meadow");

        var problem = (await http.ExpectAsync(400, "PUT", "/api/scenarios/meadow", Meadow.Zip(files)))["problems"]![0]!;
        await http.RefusesAsync(400, "PUT", "/api/scenarios/meadow", "no zip", "not a zip");
        files.Remove("scenario.json");
        await http.RefusesAsync(400, "PUT", "/api/scenarios/meadow", Meadow.Zip(files), "no scenario.json");

        Assert.Equal("tables/parcels.csv", problem.Text("file"));
        Assert.Contains("row 2", problem.Text("place"));
        Assert.Equal(before.ToJsonString(), (await http.ReadAsync("/api/scenarios/meadow")).ToJsonString());
    }

    [Fact]
    public async Task Scenario_MayComeInAFolder_AndReplacesAllOfItsPredecessor()
    {
        var wrapped = Meadow.Files().ToDictionary(file => $"My meadow/{file.Key}", file => file.Value);
        (wrapped["__MACOSX/._junk"], wrapped["My meadow/notes å #1.txt"]) = ("", "old");
        var first = await http.ExpectAsync(201, "PUT", "/api/scenarios/folder", Meadow.Zip(wrapped));
        Assert.Contains("notes å #1.txt", first["files"]!.AsArray().Select(file => file!.Text("path")));

        var second = await http.ExpectAsync(200, "PUT", "/api/scenarios/folder", Meadow.Zip());

        Assert.Equal(Meadow.Files().Keys.Order(), second["files"]!.AsArray().Select(file => file!.Text("path")));
        Assert.Contains(
            "folder",
            (await http.ReadAsync("/api/scenarios"))["scenarios"]!.AsArray().Select(scenario => scenario!.Text("name"))
        );
    }

    [Fact]
    public async Task HalfReplacedScenario_StartsNoRun()
    {
        await http.ExpectAsync(201, "PUT", "/api/scenarios/half", Meadow.Zip());
        await idle
            .Service.Account.GetBlobContainerClient("scenarios")
            .GetBlobClient("half/patches.csv")
            .SetMetadataAsync(new Dictionary<string, string> { ["upload"] = "another" });

        await http.RefusesAsync(409, "POST", "/api/runs", Meadow.Quick().With("scenario", "half"), "cut short");
    }

    [Fact]
    public async Task Runs_AreListedInPages_NewestFirst()
    {
        await using var service = await TestService.ListenAsync(emulator.NewAccount());
        await service.Http.StoreMeadowAsync();
        foreach (var id in "c a e b d".Split(' '))
        {
            using var accepted = await service.Http.SendAsync("POST", "/api/runs", Meadow.Quick(id));
            Assert.Equal($"/api/runs/{id}", accepted.Headers.Location?.ToString());
        }

        var pages = new List<string>();
        var next = "/api/runs?limit=2";
        while (next.Length > 0)
        {
            var page = await service.Http.ReadAsync(next);
            pages.Add(string.Concat(page["runs"]!.AsArray().Select(run => run!.Text("id"))));
            next = page.Text("next");
        }

        Assert.Equal(["db", "ea", "c"], pages);
    }
}
