using Foothold.Runs.Pipeline;

namespace Foothold.Service;

/// <summary>The most that one caller may ask of the service. docs/api.md states the same figures.</summary>
internal static class Limits
{
    public const int UploadBytes = 64 << 20;
    public const int UnzippedBytes = 256 << 20;
    public const int Files = 1000;
    public const int JsonBytes = 64 << 10;
    public const int JsonDepth = 16;
    public const int Patches = 100_000;
    public const int Samples = 10_000;
    public const int Horizon = 500;
    public const int ValidationSamples = 100_000;
    public const int Solves = 100;
    public const int Schedules = 200;

    /// <summary>Patches x samples x horizon, which bounds the nodes in a run's cascades.</summary>
    public const long PatchYears = 2_000_000_000;

    public const int TimeLimitSeconds = 4 * 3600;

    /// <summary>For one step, unless the operator sets another. functionTimeout in host.json is longer.</summary>
    public const int StepSeconds = 20 * 60;

    /// <summary>
    /// How long a run may outlast its time limit, waiting for workers or winding up, before it is given up.
    /// </summary>
    public static readonly TimeSpan Grace = TimeSpan.FromHours(1);

    /// <summary>For a fit within a request. Azure ends any request after 230 seconds.</summary>
    public static readonly TimeSpan Request = TimeSpan.FromSeconds(150);

    /// <param name="bytes">The memory of one of the service's processes.</param>
    public static void Check(RunSize size, long bytes)
    {
        (string Name, double Asked, double Most)[] measures =
        [
            ("patches", size.Patches, Patches),
            ("samples", size.Samples, Samples),
            ("horizon", size.Horizon, Horizon),
            ("patches x samples x horizon", (double)size.Patches * size.Samples * size.Horizon, PatchYears),
            ("validationSamples", size.ValidationSamples, ValidationSamples),
            ("budgets or replicates", size.Solves, Solves),
            ("timeLimit", size.TimeLimit, TimeLimitSeconds),
        ];
        var problems = measures
            .Where(m => m.Asked > m.Most)
            .Select(m => new InputProblem(
                m.Name,
                null,
                $"{m.Asked:N0} is above the service's limit of {m.Most:N0}.",
                "Ask for less, or use `foothold plan` on a machine of your own."
            ))
            .ToList();
        const string Elsewhere = "use `foothold plan` on a machine with more memory";
        if (size.ProblemWithin(bytes, "a worker of the service has", Elsewhere) is { } memory)
        {
            problems.Add(memory);
        }

        if (problems.Count > 0)
        {
            throw new InputException(problems);
        }
    }
}
