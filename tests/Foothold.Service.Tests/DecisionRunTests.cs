namespace Foothold.Service.Tests;

public sealed class DecisionRunTests(Emulator emulator)
{
    [Fact]
    public async Task LeastCostOfTwoSpecies_EqualsTheLocalRun_AndATargetOutOfReachFailsWithItsName()
    {
        using var folder = new TempFolder();
        var files = Files(target: 5);
        files.ToList().ForEach(file => folder.Write(file.Key, file.Value));
        new Planner { OutputFolder = folder.PathTo("out") }.Plan(
            folder.Path,
            new RunOptions { ValidationSamples = 100 },
            TestContext.Current.CancellationToken
        );
        await using var service = await TestService.StartAsync(emulator.NewAccount());
        await service.Http.ExpectAsync(201, "PUT", "/api/scenarios/within", Meadow.Zip(files));
        await service.Http.ExpectAsync(201, "PUT", "/api/scenarios/beyond", Meadow.Zip(Files(target: 500)));

        var result = await service.Http.ResultAsync(
            await service.Http.StartAsync(
                new()
                {
                    ["scenario"] = "within",
                    ["validationSamples"] = 100,
                    ["timeLimit"] = 3000,
                }
            )
        );
        var failed = await service.Http.EndAsync(
            await service.Http.StartAsync(new() { ["scenario"] = "beyond" }),
            "failed"
        );

        var local = JsonNode.Parse(File.ReadAllText(folder.PathTo("out/result.json")))!;
        Assert.Equal(local.Answer(), result.Answer());
        Assert.All((string[])["costBound", "purchases", "species"], key =>
            Assert.True(JsonNode.DeepEquals(local[key] ?? "missing", result[key]), key)
        );
        Assert.Matches(
            "No plan within [0-9,.]+ meets both targets.*500 for toad is out of reach",
            failed.Text("error")
        );
    }

    [Fact]
    public async Task LeastCost_StoppedByItsLimitShortOfATarget_Fails_AndKeepsTheNearestPlan()
    {
        await using var service = await TestService.ListenAsync(emulator.NewAccount());
        await service.Http.ExpectAsync(201, "PUT", "/api/scenarios/beyond", Meadow.Zip(Files(target: 20)));
        var id = await service.Http.StartAsync(
            new()
            {
                ["scenario"] = "beyond",
                ["budget"] = "20%",
                ["timeLimit"] = 1,
                ["gap"] = 0,
            }
        );
        await new Runs.RunLedger(service.Blobs).UpdateAsync((await service.RecordAsync(id)).Key, run =>
            run with
            {
                Started = DateTimeOffset.UtcNow.AddMinutes(-1),
            }
        );

        await service.Host.WorkAsync();

        var run = await service.Http.EndAsync(id, "failed");
        var result = await service.Http.ResultAsync(id, "failed");
        Assert.Contains(result.Text("shortfall"), run.Text("error"), StringComparison.Ordinal);
        Assert.Null(result["costBound"] ?? run["value"]);
    }

    [Fact]
    public async Task TheStatus_HasTheFiguresOfTheResult()
    {
        await using var service = await TestService.StartAsync(emulator.NewAccount());

        var id = await service.Http.StartAsync(
            new()
            {
                ["scenario"] = "meadow",
                ["samples"] = "auto",
                ["maxIterations"] = 1,
            }
        );

        var result = await service.Http.ResultAsync(id);
        var run = await service.Http.ReadAsync($"/api/runs/{id}");
        var (mean, share) = ((double)result["validation"]!["mean"]!, (double)result["trueGap"]!["share"]!);
        Assert.Equal(
            [mean, mean, share, share],
            ((string[])["value", "expected", "gap", "trueGap"]).Select(key => (double)run[key]!)
        );
    }

    private static Dictionary<string, string> Files(int target)
    {
        var files = Meadow.Files();
        files["scenario.json"] = files["scenario.json"]
            .Replace(
                "\"budget\": \"30%\"",
                $$"""
                "budget": {"0": "30%", "3": "50%"}, "lossRisk": 0.3, "objective": "leastCost",
                "species": [{"name": "newt", "target": 6}, {"name": "toad", "target": {{target}}, "occupied": ["t14", "t20"]}]
                """,
                StringComparison.Ordinal
            );
        return files;
    }
}
