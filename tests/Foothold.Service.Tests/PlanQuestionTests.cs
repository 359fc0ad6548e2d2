using System.IO.Compression;

namespace Foothold.Service.Tests;

/// <summary>The routes that review a draft, and those that answer questions about a plan.</summary>
public sealed class PlanQuestionTests(Emulator emulator)
{
    [Fact]
    public async Task ALock_ThenAComparison_AgreeWithTheRunsOwnScores()
    {
        await using var service = await TestService.StartAsync(emulator.NewAccount());
        var http = service.Http;
        JsonObject Request(string id) => Meadow.Quick(id).With("method", "dd").With("validationSamples", 2000);
        var first = await http.ResultAsync(await http.StartAsync(Request("first")));
        var id = (string)first["plan"]![0]!;

        // A run's questions are about its own snapshot.
        await http.StartAsync(Request("second").With("from", "first").With("exclude", new JsonArray(id)));
        await http.ExpectAsync(204, "DELETE", "/api/scenarios/meadow");
        var second = await http.ResultAsync("second");
        var comparison = await http.ReadAsync("/api/runs/second/comparison?with=first");

        static double Mean(JsonNode result) => (double)result["validation"]!["mean"]!;
        Assert.DoesNotContain(id, second["plan"]!.AsArray().GetValues<string>());
        Assert.Equal(Mean(second) - Mean(first), (double)comparison["difference"]!["mean"]!, 9);
        Assert.True(JsonNode.DeepEquals(second["plan"], (await http.ReadAsync("/api/runs/second/plan"))["plan"]));
        Assert.Contains("exclude", $"{(await http.ReadAsync($"/api/runs/second/parcel?id={id}"))["reasons"]}");
        await http.RefusesAsync(400, "GET", "/api/runs/first/parcel?id=nowhere", null, "no parcel");
        await http.ExpectAsync(404, "GET", "/api/runs/first/comparison?with=missing");
        Assert.Equal(Meadow.Files(), await FilesAsync(http, "/api/runs/first/scenario"));
    }

    [Fact]
    public async Task From_NamesARunThatHasEnded_AndNeverAFile()
    {
        using var folder = new TempFolder();
        await using var service = await TestService.ListenAsync(emulator.NewAccount());
        var http = service.Http;
        await http.StoreMeadowAsync();
        await http.StartAsync(Meadow.Quick("waiting"));
        JsonObject From(string earlier) => new() { ["scenario"] = "meadow", ["from"] = earlier };

        await http.ExpectAsync(400, "POST", "/api/runs", From(folder.Write("result.json", "{}")));
        await http.RefusesAsync(400, "POST", "/api/runs", From("waiting"), "with a result");
        await http.RefusesAsync(409, "GET", "/api/runs/waiting/parcel?id=p1", null, "no result");
        Assert.Equal(["waiting"], await http.RunIdsAsync());
        Assert.Equal(Meadow.Files(), await FilesAsync(http, "/api/scenarios/meadow/zip"));
    }

    [Fact]
    public async Task Review_StartsAScenarioFromBareFiles_DrawsThemDespiteAProblem_AndStoresNothing()
    {
        await using var service = await TestService.ListenAsync(emulator.NewAccount());
        var ponds = Meadow.Zip([("ponds.csv", File.ReadAllBytes(Repository.PathTo("examples/ponds/ponds.csv")))]);

        var review = await service.Http.ExpectAsync(200, "POST", "/api/review?map=true", ponds);

        Assert.Contains("ponds.csv", $"{review["scenario"]!["patches"]}");
        Assert.Contains("skipIncomplete", review["problems"]![0]!.Text("cure"));
        Assert.NotEmpty(review["map"]!["patches"]!["id"]!.AsArray());
        Assert.Empty(await service.Blobs.Scenarios.ListAsync(""));
        await service.Http.RefusesAsync(400, "POST", "/api/review", Meadow.Zip([("../ponds.csv", [1])]), "own folder");
    }

    private static async Task<Dictionary<string, string>> FilesAsync(HttpClient http, string path)
    {
        await using var zip = new ZipArchive(new MemoryStream(await http.GetByteArrayAsync(path)));
        return zip.Entries.ToDictionary(entry => entry.FullName, entry => new StreamReader(entry.Open()).ReadToEnd());
    }
}
