using System.CommandLine;
using Foothold.Core.Cascades;
using Foothold.Formats.Results;
using Foothold.Runs.Conservation;

namespace Foothold.Cli.Commands;

internal static class ExportMipCommand
{
    public static Command Create() =>
        Export.Define(
            "export-mip",
            "Write the paper's flat MIP in MPS format, for any other solver.\nExample: foothold export-mip scenario.json --out flat.mps",
            ["--budget", "--max-parcels", .. RunOptionSet.Sampling],
            (stream, config, cascades) =>
            {
                var landscape = new ConservationInstance(config.Scenario).Landscape;
                var market = config.MarketOf(0);
                var unroller = new CascadeUnroller(landscape, market, config.Scenario.Horizon);
                FlatMipWriter.Write(stream, landscape, market, [.. cascades.Select(unroller.Unroll)]);
            }
        );
}
