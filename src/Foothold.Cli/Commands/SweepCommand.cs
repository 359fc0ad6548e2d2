using System.CommandLine;

namespace Foothold.Cli.Commands;

internal static class SweepCommand
{
    public static Command Create()
    {
        var command = LocalRun.Define(
            "sweep",
            "Plan for several budgets on the same samples, to show what more money buys.\n"
                + "Example: foothold sweep scenario.json --budgets 5%,10%,20% --out results",
            LocalRun.Scenario(),
            [
                "--budgets",
                .. RunOptionSet.Choosing,
                "--validation-samples",
                "--true-gap",
                .. RunOptionSet.Sampling,
                .. RunOptionSet.Solving,
            ],
            (planner, scenario, options, stop) => planner.Plan(scenario, options, stop)
        );
        command.Options.Single(option => option.Name == "--budgets").Required = true;
        return command;
    }
}
