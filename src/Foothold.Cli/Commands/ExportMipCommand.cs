using System.CommandLine;
using Foothold.Core.Problems;
using Foothold.Formats.Results;

namespace Foothold.Cli.Commands;

internal static class ExportMipCommand
{
    public static Command Create() =>
        Export.Define(
            "export-mip",
            "Write the paper's flat MIP in MPS format, for any other solver.\n"
                + "Example: foothold export-mip scenario.json --out flat.mps",
            ["--budget", .. RunOptionSet.Choosing, .. RunOptionSet.Sampling],
            _ => null,
            (stream, config, instance) =>
            {
                var scenario = config.Scenario;
                var futures = instance.Futures(scenario, config.Sampling.TrainingOf(0));
                FlatMipWriter.Write(
                    stream,
                    new Problem(config.Spending.MarketOf(0), futures, scenario.Objective),
                    scenario.Goal.Risk
                );
            }
        );
}
