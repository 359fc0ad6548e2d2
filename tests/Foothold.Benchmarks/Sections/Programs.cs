namespace Foothold.Benchmarks.Sections;

/// <summary>SIPLIB's two-stage programs, against their extensive forms in SCIP.</summary>
internal static class Programs
{
    private const int FlatCap = 60;

    public static string Siplib(Bench bench)
    {
        (string Name, double Optimum, string Gap)[] programs =
        [
            ("farmer", -108390, "0"),
            ("sslp_5_25_50", -121.6, "0"),
            ("sslp_15_45_5", -262.4, "0"),
            ("sslp_15_45_15", -253.6, "0"),
            ("sslp_10_50_50", -364.64, "0"),
            ("sslp_10_50_500", -349.136, "0.5%"),
            ("dcap233_200", 1834.565, "0.5%"),
        ];
        return Bench.Table(
            ["Program", "Published optimum", "`--gap`", "`dd`: value / bound", "s", "`flat`: value / bound", "s"],
            programs.Select(program =>
            {
                var core = Bench.Data($"siplib/{program.Name}.cor");
                var dd = bench.Run("foothold.dll", "smps", core, $"--gap {program.Gap} --time-limit 600");
                var flat = bench.Run(
                    "foothold.dll",
                    "smps",
                    core,
                    $"--gap {program.Gap} --time-limit {FlatCap} --method flat"
                );
                return (object?[])
                    [program.Name, program.Optimum, program.Gap, dd.Bracket, dd.Time, flat.Bracket, flat.Time];
            })
        );
    }
}
