using System.IO.Compression;
using System.Text;

namespace Foothold.Service.Tests;

public sealed class LimitTests(IdleService idle, Emulator emulator) : IClassFixture<IdleService>
{
    private readonly HttpClient http = idle.Service.Http;

    [Theory]
    [InlineData("samples", Limits.Samples)]
    [InlineData("horizon", Limits.Horizon)]
    [InlineData("validationSamples", Limits.ValidationSamples)]
    [InlineData("replicates", Limits.Solves)]
    [InlineData("timeLimit", Limits.TimeLimitSeconds)]
    public async Task Option_IsTakenAtItsLimit_AndRefusedAbove(string key, int most)
    {
        await http.StartAsync(new JsonObject { ["scenario"] = "meadow", [key] = most });
        await http.RefusesAsync(
            400,
            "POST",
            "/api/runs",
            new JsonObject { ["scenario"] = "meadow", [key] = most + 1 },
            $"{most:N0}"
        );
    }

    [Fact]
    public Task Samples_AreCountedOverAllReplicates() =>
        http.RefusesAsync(
            400,
            "POST",
            "/api/runs",
            """{"scenario": "meadow", "samples": 5001, "replicates": 2}""",
            "10,000"
        );

    [Fact]
    public Task Patches_AreLimited() =>
        http.RefusesAsync(400, "PUT", "/api/scenarios/vast", Grid(Limits.Patches + 1), "patches: 100,001");

    [Fact]
    public async Task ARun_ThatAWorkerHasNoMemoryFor_IsRefusedWhenItIsAskedFor()
    {
        var settings = new ServiceSettings { InstanceMegabytes = 256 };
        await using var service = await TestService.ListenAsync(emulator.NewAccount(), settings: settings);
        await service.Http.ExpectAsync(201, "PUT", "/api/scenarios/wide", Grid(10_000));

        var request = """{"scenario": "wide", "horizon": 500}""";
        await service.Http.RefusesAsync(400, "POST", "/api/runs", request, "a worker of the service has 256 MB");
    }

    [Fact]
    public async Task PatchesTimesSamplesTimesHorizon_IsLimited()
    {
        await http.ExpectAsync(201, "PUT", "/api/scenarios/wide", Grid(401));

        await http.RefusesAsync(
            400,
            "POST",
            "/api/runs",
            """{"scenario": "wide", "samples": 10000, "horizon": 500}""",
            "patches x samples x horizon"
        );
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Upload_IsLimited_WhetherOrNotItStatesItsLength(bool chunked)
    {
        using var request = new HttpRequestMessage(HttpMethod.Put, "/api/scenarios/heavy")
        {
            Content = new ByteArrayContent(new byte[Limits.UploadBytes + 1]),
        };
        (request.Headers.TransferEncodingChunked, request.Headers.ExpectContinue) = (chunked, true);

        using var response = await http.SendAsync(request);

        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, response.StatusCode);
    }

    [Fact]
    public async Task UnzippedSize_IsLimited_InsideNestedArchivesToo()
    {
        var zeros = new byte[Limits.UnzippedBytes + 1];
        using var gzipped = new MemoryStream();
        using (var gzip = new GZipStream(gzipped, CompressionLevel.Fastest, leaveOpen: true))
        {
            gzip.Write(zeros);
        }

        var zipped = MeadowWith([("big.csv", zeros)]);

        await http.RefusesAsync(413, "PUT", "/api/scenarios/big", zipped, "256 MiB");
        await http.RefusesAsync(
            413,
            "PUT",
            "/api/scenarios/big",
            MeadowWith([("big.csv.gz", gzipped.ToArray())]),
            "256 MiB"
        );
        await http.RefusesAsync(413, "PUT", "/api/scenarios/big", MeadowWith([("big.xlsx", zipped)]), "256 MiB");
    }

    [Fact]
    public Task Files_AreLimited() =>
        http.RefusesAsync(
            413,
            "PUT",
            "/api/scenarios/many",
            MeadowWith(Enumerable.Range(0, Limits.Files).Select(n => ($"{n}.txt", new byte[1]))),
            "1,000 files"
        );

    [Fact]
    public async Task Json_IsLimitedInSizeAndDepth()
    {
        await http.RefusesAsync(413, "POST", "/api/runs", Meadow.Quick() + new string(' ', Limits.JsonBytes), "64 KiB");
        await http.RefusesAsync(
            400,
            "POST",
            "/api/runs",
            $"{{\"budgets\": {new string('[', Limits.JsonDepth)}{new string(']', Limits.JsonDepth)}}}",
            "16 deep"
        );

        var files = Meadow.Files();
        files["scenario.json"] = $"{{\"model\": {new string('[', 10_000)}{new string(']', 10_000)}}}";
        await http.RefusesAsync(400, "PUT", "/api/scenarios/deep", Meadow.Zip(files), "scenario.json");
    }

    [Fact]
    public async Task ActiveRuns_NeverExceedTheLimit_EvenInARace()
    {
        await using var service = await TestService.ListenAsync(
            emulator.NewAccount(),
            settings: new ServiceSettings { MostActiveRuns = 3 }
        );
        await service.Http.StoreMeadowAsync();
        await service.Http.StartAsync(Meadow.Quick("first"));

        var answers = await Task.WhenAll(
            Enumerable.Range(0, 10).Select(_ => service.Http.SendAsync("POST", "/api/runs", Meadow.Quick()))
        );

        var refused = answers.Where(answer => answer.StatusCode != HttpStatusCode.Accepted).ToList();
        Assert.InRange(refused.Count, 8, 10);
        Assert.All(refused, answer =>
            Assert.Equal(
                (HttpStatusCode.TooManyRequests, true),
                (answer.StatusCode, answer.Headers.RetryAfter is not null)
            )
        );
        Assert.Equal(11 - refused.Count, (await service.Blobs.Index.ListAsync("active/")).Count);
        await service.Http.StartAsync(Meadow.Quick("first"));
    }

    [Fact]
    public async Task Schedules_AreLimited()
    {
        await Parallel.ForAsync(0, Limits.Schedules, async (n, _) =>
            await idle.Service.Blobs.Schedules.WriteAsync($"s{n}.json", [])
        );

        await http.RefusesAsync(
            429,
            "PUT",
            "/api/schedules/more",
            new JsonObject { ["cron"] = "@daily", ["run"] = Meadow.Quick() },
            "200 schedules"
        );
    }

    private static byte[] MeadowWith(IEnumerable<(string, byte[])> more) =>
        Meadow.Zip(Meadow.Files().Select(f => (f.Key, Encoding.UTF8.GetBytes(f.Value))).Concat(more));

    private static byte[] Grid(int patches)
    {
        var files = Meadow.Files();
        files["patches.csv"] =
            "id,x,y,parcel,occupied\n"
            + string.Concat(
                Enumerable
                    .Range(0, patches)
                    .Select(n => $"t{n},{n % 400 * 1000},{n / 400 * 1000},p{n % 18},{(n == 7 ? 1 : 0)}\n")
            );
        return Meadow.Zip(files);
    }
}
