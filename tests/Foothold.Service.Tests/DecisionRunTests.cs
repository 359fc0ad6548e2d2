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
        Assert.Contains("The target of 500 for toad is out of reach", failed.ToJsonString(), StringComparison.Ordinal);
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
