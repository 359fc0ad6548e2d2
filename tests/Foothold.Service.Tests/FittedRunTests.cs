namespace Foothold.Service.Tests;

public sealed class FittedRunTests(Emulator emulator)
{
    private readonly Dictionary<string, string> files = Directory
        .GetFiles(Repository.PathTo("examples/meadows"))
        .ToDictionary(path => Path.GetFileName(path), File.ReadAllText);

    [Fact]
    public async Task FittedRun_EqualsTheLocalOne_AndNewSurveysAreFittedAnew()
    {
        using var folder = new TempFolder();
        new Planner { OutputFolder = folder.Path }.Plan(
            Repository.PathTo("examples/meadows"),
            new RunOptions { Samples = 4, ValidationSamples = 100 },
            TestContext.Current.CancellationToken
        );
        await using var service = await TestService.StartAsync(emulator.NewAccount());
        var request = new JsonObject
        {
            ["scenario"] = "meadows",
            ["samples"] = 4,
            ["validationSamples"] = 100,
            ["timeLimit"] = 3000,
        };

        await service.Http.ExpectAsync(201, "PUT", "/api/scenarios/meadows", Meadow.Zip(files));
        var id = await service.Http.StartAsync(request);
        var result = await service.Http.ResultAsync(id);
        var fit = await service.Http.ReadAsync($"/api/runs/{id}/files/fit.json");

        var local = JsonNode.Parse(File.ReadAllText(folder.PathTo("result.json")))!;
        Assert.Equal(local.Answer(), result.Answer());
        Assert.True(JsonNode.DeepEquals(local["sensitivity"]!, result["sensitivity"]));
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(File.ReadAllText(folder.PathTo("fit.json"))), fit));

        files["meadows.csv"] = string.Concat(
            files["meadows.csv"]
                .TrimEnd()
                .Split('\n')
                .Select((row, i) => $"{row.TrimEnd()},{(i == 0 ? 2026 : i % 2)}\n")
        );
        await service.Http.ExpectAsync(200, "PUT", "/api/scenarios/meadows", Meadow.Zip(files));
        id = await service.Http.StartAsync(request.With("validationSamples", 0).With("method", "greedy"));
        await service.Http.EndAsync(id);
        Assert.Equal(
            (int)fit["transitions"]! + 110,
            (int)(await service.Http.ReadAsync($"/api/runs/{id}/files/fit.json"))["transitions"]!
        );

        files["meadows.csv"] = "Meadow,x,y,cost,2025\na,0,0,1,1\n";
        await service.Http.RefusesAsync(400, "PUT", "/api/scenarios/meadows", Meadow.Zip(files), "one year");
    }
}
