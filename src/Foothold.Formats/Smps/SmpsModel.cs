using Foothold.Core;
using Foothold.Formats.Inputs;

namespace Foothold.Formats.Smps;

/// <summary>A two-stage program from its three SMPS files.</summary>
/// <param name="Blocks">Independent of each other; a scenario is one outcome of each.</param>
internal sealed record SmpsModel(string Name, CoreFile Core, Stages Stages, Outcome[][] Blocks, InputFile[] Inputs)
{
    /// <summary>How many scenarios the blocks make together. Can be astronomical.</summary>
    public double Scenarios => Blocks.Aggregate(1.0, (count, block) => count * block.Length);

    /// <param name="corePath">The time and stoch files lie beside it, under the same name.</param>
    /// <exception cref="InputException">A file is missing, damaged, or uses what is not supported.</exception>
    public static SmpsModel Read(SourceFiles files, string corePath)
    {
        var core = new CoreFile(SmpsFile.Read(files.Load(corePath)));
        var stages = Stages.Read(Beside(".tim", ".time", ".TIM"), core);
        var blocks = StochFile.Read(Beside(".sto", ".stoch", ".STO"), core, stages);
        return new SmpsModel(Path.GetFileNameWithoutExtension(corePath), core, stages, blocks, [.. files.Loaded]);

        SmpsFile Beside(params string[] extensions) =>
            SmpsFile.Read(
                extensions
                    .Select(extension => files.TryLoad(Path.ChangeExtension(corePath, extension)))
                    .FirstOrDefault(file => file is not null)
                    ?? throw new InputException(
                        Path.ChangeExtension(corePath, extensions[0]),
                        null,
                        "There is no such file.",
                        $"Put it beside {corePath}."
                    )
            );
    }

    public SmpsProgram Enumerate() =>
        new(
            this,
            Blocks.Aggregate<Outcome[], Outcome[][]>(
                [
                    [],
                ],
                (sofar, block) =>
                    [.. sofar.SelectMany(outcomes => block.Select(outcome => outcomes.Append(outcome).ToArray()))]
            ),
            sampled: false
        );

    public SmpsProgram Sample(int count, long seed) =>
        new(
            this,
            [
                .. Enumerable
                    .Range(0, count)
                    .Select(sample => Draw(new SplitMix(SplitMix.Derive((ulong)seed, (ulong)sample)))),
            ],
            sampled: true
        );

    private Outcome[] Draw(SplitMix random) => Array.ConvertAll(Blocks, block =>
        {
            var left = random.NextDouble();
            return block.FirstOrDefault(outcome => (left -= outcome.Probability) < 0, block[^1]);
        });
}
