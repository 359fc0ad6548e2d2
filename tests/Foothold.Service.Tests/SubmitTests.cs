using Foothold.Formats.Results;

namespace Foothold.Service.Tests;

public sealed class SubmitTests(IdleService idle, Emulator emulator) : IClassFixture<IdleService>
{
    [Fact]
    public async Task Submit_SendsOnlyWhatTheScenarioReads_AndFetchesTheResults()
    {
        await using var service = await TestService.StartAsync(emulator.NewAccount());
        using var folder = new TempFolder();
        File.Move(CommandLine.WriteMeadow(folder), folder.PathTo("variant.json"));
        folder.Write("owners.csv", "private");
        folder.Write("out/result.json", "earlier");
        folder.Write("out/sweep.csv", "earlier");

        using var submit = CommandLine.Start(
            "submit",
            folder.PathTo("variant.json"),
            "--url",
            $"{service.Host.Url}",
            "--name",
            "sent",
            "--out",
            folder.PathTo("out"),
            "--budget",
            "400",
            "--method",
            "greedy"
        );

        Assert.True(await submit.ExitAsync() == 0, submit.Output);
        var result = JsonNode.Parse(File.ReadAllText(folder.PathTo("out/result.json")))!;
        Assert.Equal(400, (double)result["budget"]!);
        Assert.Equal(
            (await service.Http.ResultAsync(Assert.Single(await service.Http.RunIdsAsync()))).Answer(),
            result.Answer()
        );
        Assert.Equal(
            (true, false),
            (File.Exists(folder.PathTo("out/report.html")), File.Exists(folder.PathTo("out/sweep.csv")))
        );
        Assert.Equal(
            Meadow.Files().Keys.Select(name => $"sent/{name}").Order(),
            (await service.Blobs.Scenarios.ListAsync("sent/")).Select(blob => blob.Name)
        );
    }

    [Fact]
    public async Task Submit_OfAnSslpInstance_GivesTheAnswerOfALocalRun()
    {
        using var folder = new TempFolder();
        foreach (var name in new[] { "sslp_5_25_50.cor", "sslp_5_25_50.tim", "sslp_5_25_50.sto" })
        {
            folder.Write(name, File.ReadAllText(Repository.Data($"siplib/{name}")));
        }

        var scenario = folder.Write("scenario.json", """{"smps": "sslp_5_25_50.cor"}""");
        await using var service = await TestService.StartAsync(emulator.NewAccount());

        using var submit = CommandLine.Start(
            "submit",
            scenario,
            "--url",
            $"{service.Host.Url}",
            "--gap",
            "0",
            "--out",
            folder.PathTo("out")
        );

        Assert.True(await submit.ExitAsync() == 0, submit.Output);
        var (served, local) = (
            ResultJson.Read(File.ReadAllBytes(folder.PathTo("out/result.json"))),
            new Planner().Plan(scenario, new RunOptions { Gap = 0 })
        );
        Assert.Equal(
            (local.Value, local.Bound, string.Join(' ', local.Plan)),
            (served.Value, served.Bound, string.Join(' ', served.Plan))
        );
        Assert.Equal(-121.6, served.Bound, 1e-6);
    }

    [Theory]
    [InlineData("wrong", "60", "refused the key")]
    [InlineData(IdleService.Key, "20000", "above the service's limit")]
    public async Task Refusal_IsBadInput(string key, string seconds, string saying)
    {
        using var folder = new TempFolder();

        using var submit = CommandLine.Start(
            "submit",
            CommandLine.WriteMeadow(folder),
            "--url",
            $"{idle.Service.Host.Url}",
            "--key",
            key,
            "--time-limit",
            seconds,
            "--out",
            folder.PathTo("out")
        );

        Assert.Equal(2, await submit.ExitAsync());
        Assert.Contains(saying, submit.Output);
    }
}
