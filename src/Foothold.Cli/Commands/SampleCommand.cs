using System.CommandLine;
using Foothold.Formats.Scenarios;

namespace Foothold.Cli.Commands;

internal static class SampleCommand
{
    public static Command Create() =>
        Export.Define(
            "sample",
            "Write the cascades that plan would draw.\n"
                + "Example: foothold sample scenario.json --samples 40 --out cascades.csv.gz",
            RunOptionSet.Sampling,
            scenario => scenario.Species is [{ Habitat: null }] ? null : "several species, or habitat that changes",
            (stream, config, instance) =>
                CascadeWriter.Write(
                    stream,
                    config.Scenario.Landscape,
                    Enumerable.Range(0, config.Scenario.Samples).Select(instance.UsersSampler(config).Draw)
                )
        );
}
