using System.Diagnostics;
using System.Formats.Tar;
using System.IO.Compression;
using System.Runtime.InteropServices;
using Microsoft.Playwright;

namespace Foothold.Benchmarks.Sections;

/// <summary>What a planner waits for on their own machine.</summary>
internal static class Desktop
{
    private const int Turns = 11;

    private const string NextPainting =
        "() => new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))";

    private const string RecordFrames = """
        () => {
          window.frameTimes = [];
          const note = time => frameTimes.push(time) && requestAnimationFrame(note);
          requestAnimationFrame(note);
        }
        """;

    private static string Built => Path.Combine(AppContext.BaseDirectory, "foothold.dll");

    public static string Map(Bench bench) =>
        Bench.Table(
            ["Table", "Cells", "Map, s", "Median frame, ms", "Slowest in twenty, ms"],
            [
                ["grid100", "8,902", .. MapAsync(bench, Bench.Data("large/grid100.csv")).Result],
                ["grid200", "34,535", .. MapAsync(bench, Bench.Data("large/grid200.csv")).Result],
            ]
        );

    public static string Download(Bench bench)
    {
        var name = $"foothold-{RuntimeInformation.RuntimeIdentifier}";
        using (
            var packed = new GZipStream(File.OpenRead($"artifacts/downloads/{name}.tar.gz"), CompressionMode.Decompress)
        )
        {
            TarFile.ExtractToDirectory(packed, bench.Folder, overwriteFiles: true);
        }

        var download = Path.Combine(bench.Folder, name, "foothold");
        object?[] Row(string cascades, string scenario)
        {
            string[] plan =
            [
                "plan",
                scenario,
                "--out",
                Path.Combine(bench.Folder, "ten"),
                .. "--samples 10 --gap 0 --validation-samples 0".Split(' '),
            ];
            var turns = Enumerable
                .Range(0, Turns)
                .Select(_ => (Download: Seconds(download, plan), Built: Seconds("dotnet", [Built, .. plan])))
                .ToList();
            return
            [
                cascades,
                $"{Quantile(turns.Select(turn => turn.Download), 0.5):F2}",
                $"{Quantile(turns.Select(turn => turn.Built), 0.5):F2}",
            ];
        }

        return Bench.Table(
            ["Cascades", "Download, s", "Built from source, s"],
            [
                Row("Drawn", Bench.Data("woodpecker/scenario.json")),
                Row("Read from a table of 720,000 rows", Bench.Woodpecker),
            ]
        );
    }

    private static double Quantile(IEnumerable<double> values, double share)
    {
        var sorted = values.Order().ToList();
        return sorted[(int)(share * sorted.Count)];
    }

    private static Process Start(string program, string[] arguments) =>
        Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
        )!;

    private static double Seconds(string program, string[] arguments)
    {
        var watch = Stopwatch.StartNew();
        using var process = Start(program, arguments);
        process.WaitForExit();
        return process.ExitCode == 0
            ? watch.Elapsed.TotalSeconds
            : throw new InvalidOperationException(process.StandardError.ReadToEnd());
    }

    private static async Task<string[]> MapAsync(Bench bench, string table)
    {
        using var open = Start(
            "dotnet",
            [Built, "open", Path.Combine(bench.Folder, Path.GetRandomFileName()), "--no-browser"]
        );
        try
        {
            using var playwright = await Playwright.CreateAsync();
            await using var browser = await playwright.Chromium.LaunchAsync(Foothold.Tests.ChromiumLaunch.Options);
            var page = await browser.NewPageAsync();
            await page.GotoAsync((await open.StandardOutput.ReadLineAsync())!.Split(' ')[^1]);

            var watch = Stopwatch.StartNew();
            await page.SetInputFilesAsync("#files", table);
            await page.WaitForSelectorAsync("#map-area canvas");
            await page.EvaluateAsync(NextPainting);
            var seconds = watch.Elapsed.TotalSeconds;

            await page.GetByText("Ready to plan").WaitForAsync();
            await page.ClickAsync("#zoom-in");
            await page.Mouse.MoveAsync(700, 250);
            await page.Mouse.DownAsync();
            await page.EvaluateAsync(RecordFrames);
            await page.Mouse.MoveAsync(1000, 350, new() { Steps = 100 });
            var times = await page.EvaluateAsync<double[]>("frameTimes");
            var frames = times.Zip(times.Skip(1), (before, after) => after - before).ToList();
            return [$"{seconds:F1}", $"{Quantile(frames, 0.5):F0}", $"{Quantile(frames, 0.95):F0}"];
        }
        finally
        {
            open.Kill();
            await open.WaitForExitAsync();
        }
    }
}
