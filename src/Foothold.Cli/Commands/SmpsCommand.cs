using System.CommandLine;

namespace Foothold.Cli.Commands;

internal static class SmpsCommand
{
    public static Command Create() =>
        LocalRun.Define(
            "smps",
            "Solve a two-stage stochastic program by the same decomposition.\n"
                + "Example: foothold smps model.cor --gap 0 --out results",
            new Argument<string>("core") { Description = "The .cor file. Its .tim and .sto files lie beside it." },
            ["--samples", "--seed", .. RunOptionSet.Solving],
            (planner, core, options, stop) => planner.SolveSmps(core, options, stop)
        );
}
