using System.Diagnostics;
using System.Globalization;
using Foothold.Formats.Results;
using Foothold.Formats.Scenarios;
using Foothold.Runs.Conservation;

namespace Foothold.Benchmarks;

/// <param name="Result">Null if the run had no answer.</param>
/// <param name="Seconds">For the whole process.</param>
/// <param name="Rounds">The rows of iterations.csv.</param>
internal sealed record Measurement(
    RunResult? Result,
    double Seconds,
    double Megabytes,
    List<Dictionary<string, string>> Rounds
)
{
    /// <summary>Where the run wrote its files.</summary>
    public required string Folder { get; init; }

    public RunResult Answer => Result ?? throw new InvalidOperationException("The run had no answer.");

    public string PlanFile => Path.Combine(Folder, "result.json");

    /// <summary>Starred if the time limit ended the run.</summary>
    public string Time => $"{Seconds:F1}{(Result?.StopReason is null or "timeLimit" ? "*" : "")}";

    public string Bracket => Result is null ? "none" : $"{Result.Value:F2} / {Result.Bound:F2}";

    public string PerIteration =>
        Rounds.FindLast(row => row["stage"] == "iterate") is { } last
            ? $"{(Number(last, "seconds") - Number(Rounds[0], "seconds")) / Number(last, "iteration"):F2}"
            : "";

    public static double Number(Dictionary<string, string> row, string column) =>
        row[column] == "" ? double.NaN : double.Parse(row[column], CultureInfo.InvariantCulture);
}

/// <summary>Runs the command line as a user would, one process at a time.</summary>
internal sealed class Bench : IDisposable
{
    /// <summary>Never used for tuning.</summary>
    public const string Example = "examples/woodpecker/scenario.json";

    public string Folder { get; } = Directory.CreateTempSubdirectory("foothold-").FullName;

    public static string Woodpecker => Data("woodpecker/fixed.json");

    /// <exception cref="FileNotFoundException">The data set is absent.</exception>
    public static string Data(string name) =>
        Path.Combine(Environment.GetEnvironmentVariable("FOOTHOLD_DATA") ?? "../shared/data", name) is var path
        && File.Exists(path)
            ? path
            : throw new FileNotFoundException($"The data set {name} is absent; FOOTHOLD_DATA names its folder.");

    public static string Table(string[] header, IEnumerable<object?[]> rows) =>
        string.Concat(
            rows.Prepend([.. header.Select((_, i) => i == 0 ? "---" : "--:")])
                .Prepend(header)
                .Select(cells => $"| {string.Join(" | ", cells)} |\n")
        );

    /// <param name="options">Split at blanks.</param>
    public Measurement Plan(string scenario, string options) => Run("foothold.dll", "plan", scenario, options);

    public Measurement Run(string program, string command, string input, string options)
    {
        var output = Path.Combine(Folder, Path.GetRandomFileName());
        string[] arguments =
        [
            Path.Combine(AppContext.BaseDirectory, program),
            command,
            input,
            "--out",
            output,
            .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries),
        ];
        var watch = Stopwatch.StartNew();
        using var process = Process.Start(
            new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
        )!;
        var (said, peak) = (
            Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync()),
            0L
        );
        while (!process.WaitForExit(50))
        {
            peak = Math.Max(peak, PeakOf(process));
        }

        var seconds = watch.Elapsed.TotalSeconds;
        if (process.ExitCode != 0 && !said.Result[1].Contains("The time limit struck", StringComparison.Ordinal))
        {
            throw new InvalidOperationException($"{command} {input} {options} failed:\n{said.Result[1]}");
        }

        var (result, rounds) = (Path.Combine(output, "result.json"), Path.Combine(output, "iterations.csv"));
        var lines = File.Exists(rounds) ? File.ReadAllLines(rounds).Select(line => line.Split(',')).ToList() : [];
        var measured = new Measurement(
            File.Exists(result) ? ResultJson.Read(File.ReadAllBytes(result)) : null,
            seconds,
            peak / 1e6,
            [.. lines.Skip(1).Select(line => lines[0].Zip(line).ToDictionary())]
        )
        {
            Folder = output,
        };
        Console.Error.WriteLine($"{command} {input} {options}: {measured.Bracket} in {measured.Time} s");
        return measured;
    }

    /// <summary>Two plans on the same fresh futures.</summary>
    public static Evaluation Compare(string scenarioFile, int samples, params string[] planFiles)
    {
        var scenario = ScenarioReader.ReadFile(scenarioFile);
        var plans = planFiles.Select(file => PlanFile.Read(file, File.ReadAllBytes(file), scenario.Landscape));
        return Scoring.Evaluate(new(scenario), [.. plans], samples, null, Environment.ProcessorCount);
    }

    public string Write(string name, string text)
    {
        File.WriteAllText(Path.Combine(Folder, name), text);
        return Path.Combine(Folder, name);
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);

    private static long PeakOf(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            return 0;
        }
    }
}
