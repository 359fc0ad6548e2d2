using System.CommandLine;

namespace Foothold.Cli.Commands;

internal static class PlanCommand
{
    public static Command Create() =>
        LocalRun.Define(
            "plan",
            "Choose the parcels to buy, and write the plan, a bound and a report.\n"
                + "Example: foothold plan scenario.json --budget 20% --out results",
            LocalRun.Scenario(),
            [
                "--budget",
                .. RunOptionSet.Choosing,
                "--from",
                "--alternatives",
                "--validation-samples",
                "--true-gap",
                "--replicates",
                .. RunOptionSet.Sampling,
                .. RunOptionSet.Solving,
            ],
            (planner, scenario, options, stop) => planner.Plan(scenario, options, stop)
        );
}
