namespace Foothold.Runs.Tests.Confidence;

/// <summary>Small scenarios as a user would write them.</summary>
internal static class Tables
{
    /// <summary>A is sure to be worth 10. B is worth 25: a prize of 250,000 in one future of 10,000.</summary>
    public static string RarePrize(TempFolder folder, string keys = "")
    {
        folder.Write("p.csv", "id,cost,status,weight,occupied\nhome,0,conserved,0,1\nA,1,,10,0\nB,1,,250000,0\n");
        folder.Write("l.csv", "from,to,probability\nhome,A,1\nhome,B,0.0001\n");
        return folder.Write(
            "scenario.json",
            $$"""
            { "patches": "p.csv", "model": { "type": "links", "links": "l.csv", "extinction": 0, "bothWays": false },
              "horizon": 1, "budget": 1, "samples": "auto" {{keys}} }
            """
        );
    }

    /// <summary>A square of patches 100 m apart, with the species in a reserve in one corner.</summary>
    public static string Grid(TempFolder folder, int side, string keys)
    {
        var rows = Enumerable
            .Range(0, side * side)
            .Select(i => $"c{i},{i % side * 100},{i / side * 100},{1 + (i * 7 % 5)},{(i < 2 ? "conserved,1" : ",0")}");
        folder.Write("cells.csv", string.Join('\n', rows.Prepend("id,x,y,cost,status,occupied")));
        return folder.Write("scenario.json", $$"""{ "patches": "cells.csv", "samples": "auto", {{keys}} }""");
    }

    /// <param name="extinction">A number or a range.</param>
    public static string Model(string extinction) =>
        $$"""
            "model": { "type": "territorial", "radius": 150, "alpha": 0.05, "decay": 0.02, "extinction": {{extinction}} }
            """;
}
