using Foothold.Formats.Inputs;

namespace Foothold.Formats.Smps;

/// <summary>The deterministic model, from the .cor file: MPS, with fields split at blanks.</summary>
internal sealed class CoreFile
{
    /// <summary>Stands for the objective among row numbers.</summary>
    public const int Objective = -1;

    /// <summary>Stands for a further N row, which restricts nothing.</summary>
    public const int Ignored = -2;

    /// <summary>Stands for the right-hand side among column numbers.</summary>
    public const int Rhs = -1;
    private readonly Dictionary<string, int> rowNumbers = [];
    private readonly Dictionary<string, int> columnNumbers = [];

    // By section: the name of its one set of right-hand sides, ranges or bounds.
    private readonly Dictionary<string, string> setNames = [];

    public CoreFile(SmpsFile file)
    {
        foreach (var (header, lines) in file.Sections)
        {
            Action<SmpsLine> read = header.Keyword switch
            {
                "NAME" => line =>
                    throw line.Error("Data follows NAME.", "Put ROWS, starting in the first column, before it."),
                "OBJSENSE" => line => ReadSense(line, line.Keyword),
                "ROWS" => ReadRow,
                "COLUMNS" => ReadColumn,
                "RHS" => ReadRhs,
                "RANGES" => ReadRange,
                "BOUNDS" => ReadBound,
                _ => throw header.Unsupported(
                    $"The section {header.Fields[0]}",
                    "A core file may have NAME, OBJSENSE, ROWS, COLUMNS, RHS, "
                        + "RANGES and BOUNDS; data lines start with a blank."
                ),
            };
            if (header is { Keyword: "OBJSENSE", Fields: [_, var sense, ..] })
            {
                ReadSense(header, sense.ToUpperInvariant());
            }

            lines.ForEach(read);
        }

        if (!rowNumbers.ContainsValue(Objective) || Columns.Count == 0)
        {
            throw file.End.Error(
                "The model has no objective row or no column.",
                "List a row of type N under ROWS, and the variables under COLUMNS."
            );
        }

        ApplyDefaults();
        if (Columns.Find(column => column.IsEmpty) is { } empty)
        {
            throw empty.Line.Error($"No value fits the bounds of {empty.Name}.", "Correct them.");
        }
    }

    public bool Maximize { get; private set; }

    public List<Row> Rows { get; } = [];

    public List<Column> Columns { get; } = [];

    /// <summary>Matrix, objective and right-hand side alike.</summary>
    public Dictionary<(int Row, int Column), double> Entries { get; } = [];

    /// <summary>The line of each entry, for errors that only the stages reveal.</summary>
    public List<(int Row, int Column, SmpsLine Line)> Sources { get; } = [];

    public string? RhsName => setNames.GetValueOrDefault("right-hand side");

    /// <summary>Where the file left room for doubt, how it was read.</summary>
    public List<string> Notes { get; } = [];

    private bool InIntegers { get; set; }

    public int RowOf(string name, SmpsLine line) =>
        rowNumbers.TryGetValue(name, out var row)
            ? row
            : throw line.Error($"There is no row {name}.", "Use a name from the core file's ROWS.");

    public bool HasColumn(string name) => columnNumbers.ContainsKey(name);

    public int ColumnOf(string name, SmpsLine line) =>
        columnNumbers.TryGetValue(name, out var column)
            ? column
            : throw line.Error($"There is no column {name}.", "Use a name from the core file's COLUMNS.");

    /// <summary>Refuses infinity, except as a right-hand side that leaves its row free.</summary>
    public void CheckSize(int row, int column, double value, SmpsLine line)
    {
        var frees = column == Rhs && row >= 0 && Rows[row].Type == (value > 0 ? 'L' : 'G');
        if (double.IsInfinity(value) && !frees && row != Ignored)
        {
            throw line.Error(
                "A number of 1e20 or more is too large here.",
                "It stands for no limit, in a bound, a range, or the right-hand side of an inequality."
            );
        }
    }

    private void ApplyDefaults()
    {
        // As in SCIP and OR-Tools.
        Assume(
            column => column is { IsInteger: true, HasBound: false },
            column => column with { Upper = 1 },
            "Integer columns with no bounds were read as binary",
            "Give a PL or UP bound to one that may exceed 1."
        );

        // As in CPLEX.
        Assume(
            column => column is { Upper: < 0, HasLower: false },
            column => column with { Lower = double.NegativeInfinity },
            "Columns with only a negative upper bound were read as having no lower one",
            "Give a LO or MI bound to be explicit."
        );
    }

    private void Assume(Predicate<Column> applies, Func<Column, Column> change, string reading, string cure)
    {
        var affected = Columns.FindAll(applies);
        foreach (var column in affected)
        {
            Columns[columnNumbers[column.Name]] = change(column);
        }

        if (affected.Count > 0)
        {
            var more = affected.Count > 1 ? $" and {affected.Count - 1} more" : "";
            Notes.Add($"{reading}: {Phrases.Quote(affected[0].Name)}{more}. {cure}");
        }
    }

    // Solvers differ in which of several sets they take.
    private void RequireOneSet(string kind, SmpsLine line, int field)
    {
        var name = line.Fields[field];
        if (!setNames.TryAdd(kind, name) && setNames[kind] != name)
        {
            throw line.Unsupported($"A second {kind}, {name},", $"Keep only {setNames[kind]}.");
        }
    }

    private void ReadSense(SmpsLine line, string sense) =>
        Maximize = sense switch
        {
            "MAX" or "MAXIMIZE" => true,
            "MIN" or "MINIMIZE" => false,
            _ => throw line.Error($"{sense} is not an objective sense.", "Write MIN or MAX."),
        };

    private void ReadRow(SmpsLine line)
    {
        line.RequireFields("type name", 2);
        var number = line.Keyword switch
        {
            "N" => rowNumbers.ContainsValue(Objective) ? Ignored : Objective,
            "L" or "G" or "E" => Rows.Count,
            _ => throw line.Error($"{line.Fields[0]} is not a type of row.", "Write N, L, G or E."),
        };
        if (!rowNumbers.TryAdd(line.Fields[1], number))
        {
            throw line.Error($"The row {line.Fields[1]} is listed twice.", "Give each row its own name.");
        }

        if (number >= 0)
        {
            Rows.Add(new Row(line.Fields[1], line.Keyword[0]));
        }
    }

    private void ReadColumn(SmpsLine line)
    {
        line.RequireFields("column row value [row value]", 3, 5);
        if (line.Fields[1].Trim('\'') == "MARKER")
        {
            InIntegers = line.Fields[2].Trim('\'') switch
            {
                "INTORG" => true,
                "INTEND" => false,
                var other => throw line.Unsupported($"The marker {other}", "Only INTORG and INTEND are."),
            };
            return;
        }

        if (columnNumbers.TryAdd(line.Fields[0], Columns.Count))
        {
            Columns.Add(new Column(line.Fields[0]) { IsInteger = InIntegers, Line = line });
        }

        AddEntries(line, columnNumbers[line.Fields[0]], 1);
    }

    private void ReadRhs(SmpsLine line)
    {
        line.RequireFields("[name] row value [row value]", 2, 3, 4, 5);
        if (line.Fields.Length % 2 == 1)
        {
            RequireOneSet("right-hand side", line, 0);
        }

        AddEntries(line, Rhs, line.Fields.Length % 2);
    }

    private void AddEntries(SmpsLine line, int column, int first)
    {
        foreach (var (name, value) in line.Pairs(first))
        {
            if (RowOf(name, line) is not Ignored and var row)
            {
                CheckSize(row, column, value, line);
                Sources.Add(
                    Entries.TryAdd((row, column), value)
                        ? (row, column, line)
                        : throw line.Error($"This entry in row {name} was given before.", "Keep one of the two.")
                );
            }
        }
    }

    private void ReadRange(SmpsLine line)
    {
        line.RequireFields("[name] row value [row value]", 2, 3, 4, 5);
        if (line.Fields.Length % 2 == 1)
        {
            RequireOneSet("set of RANGES", line, 0);
        }

        foreach (var (name, value) in line.Pairs(line.Fields.Length % 2))
        {
            var row = RowOf(name, line) is >= 0 and var number
                ? number
                : throw line.Error($"{name} is an objective row, and can have no range.", "Remove the range.");
            Rows[row] = Rows[row] with { Range = value };
        }
    }

    private void ReadBound(SmpsLine line)
    {
        var valued = line.Keyword is "UP" or "LO" or "FX" or "LI" or "UI";
        if (!valued && line.Keyword is not ("FR" or "MI" or "PL" or "BV"))
        {
            throw line.Unsupported($"The bound type {line.Fields[0]}", "Use UP, LO, FX, FR, MI, PL, BV, LI or UI.");
        }

        line.RequireFields("type [name] column [value]", valued ? 3 : 2, 3, 4);
        var columnField = valued ? line.Fields.Length - 2 : Math.Min(2, line.Fields.Length - 1);
        if (columnField == 2)
        {
            RequireOneSet("set of BOUNDS", line, 1);
        }

        var number = ColumnOf(line.Fields[columnField], line);
        var column = Columns[number] with
        {
            Line = line,
            HasBound = true,
            HasLower = Columns[number].HasLower || line.Keyword is not ("UP" or "UI" or "PL"),
        };
        var value = valued ? line.Limit(line.Fields.Length - 1) : 0;
        Columns[number] = column = line.Keyword switch
        {
            "UP" => column with { Upper = value },
            "LO" => column with { Lower = value },
            "FX" => column with { Lower = value, Upper = value },
            "UI" => column with { Upper = value, IsInteger = true },
            "LI" => column with { Lower = value, IsInteger = true },
            "FR" => column with { Lower = double.NegativeInfinity, Upper = double.PositiveInfinity },
            "MI" => column with { Lower = double.NegativeInfinity },
            "PL" => column with { Upper = double.PositiveInfinity },
            _ => column with { Lower = 0, Upper = 1, IsInteger = true },
        };
        if (double.IsPositiveInfinity(column.Lower) || double.IsNegativeInfinity(column.Upper))
        {
            throw line.Error($"No value fits the bounds of {column.Name}.", "Give a bound below 1e20 in size.");
        }
    }

    /// <param name="Type">L, G or E.</param>
    public sealed record Row(string Name, char Type, double? Range = null)
    {
        public (double Lower, double Upper) Limits(double rhs) =>
            Type switch
            {
                _ when double.IsInfinity(rhs) => (double.NegativeInfinity, double.PositiveInfinity),
                'L' => (rhs - Math.Abs(Range ?? double.PositiveInfinity), rhs),
                'G' => (rhs, rhs + Math.Abs(Range ?? double.PositiveInfinity)),
                _ => (rhs + Math.Min(0, Range ?? 0), rhs + Math.Max(0, Range ?? 0)),
            };
    }

    public sealed record Column(string Name, double Lower = 0, double Upper = double.PositiveInfinity)
    {
        public bool IsInteger { get; init; }

        /// <summary>Whether BOUNDS names it at all, and whether it sets its lower bound.</summary>
        public bool HasBound { get; init; }

        public bool HasLower { get; init; }

        public bool IsEmpty => (IsInteger ? Math.Ceiling(Lower) : Lower) > Upper;

        /// <summary>Where it, or its last bound, was given.</summary>
        public required SmpsLine Line { get; init; }
    }
}
