using System.CommandLine;
using Foothold.Core.Cascades;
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
            scenario => scenario.Goal.IsPlain ? null : "risk, or an objective other than expected",
            (stream, config, instance) =>
            {
                var landscape = instance.Expansion.Landscape;
                var cascades = Enumerable
                    .Range(0, config.Scenario.Samples)
                    .Select(instance.TrainingSampler(config).Draw);
                var market = config.MarketOf(0);
                var unroller = new CascadeUnroller(
                    landscape,
                    market,
                    config.Scenario.Horizon + instance.Expansion.Lead
                );
                FlatMipWriter.Write(stream, landscape, market, [.. cascades.Select(unroller.Unroll)]);
            }
        );
}
