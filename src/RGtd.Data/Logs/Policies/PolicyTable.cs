using System.Runtime.CompilerServices;
using RGtd.Analysis;

namespace RGtd.Data;

/// <summary>A policy as [state][action]. The row of a terminal state may be all zeros.</summary>
internal sealed class PolicyTable : IPolicy
{
    private readonly double[][] _rows;
    private readonly CellNumbering _states;
    private readonly CellNumbering _actions;
    private readonly int _stateColumn;

    public PolicyTable(NumberArray table, TableAxes axes, LogLayout layout)
    {
        double[][] rows = table.Rows();
        _states = axes.States(table, "policy table");
        _actions = axes.Actions(table, rows[0].Length);
        _stateColumn = layout.State;
        ActionColumn = layout.Action;
        try
        {
            _rows = [.. rows.Select(Normalized)];
        }
        catch (ArgumentException error)
        {
            throw new InvalidDataException($"{table.Source}: {error.Message}", error);
        }
    }

    public int ActionColumn { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Probability(RowReader rows, LogStep step) =>
        _rows[_states.Read(rows, _stateColumn)][_actions.Read(rows, ActionColumn)];

    /// <summary>The actions that this policy takes and the behavior does not, by their places in this table.</summary>
    public PolicyGaps? Gaps(PolicyTable behavior)
    {
        int[] actions = [.. Enumerable.Range(0, _actions.Count).Select(action => behavior._actions.Find(_actions.LabelOf(action)))];
        double[] Aligned(int state) => behavior._states.Find(_states.LabelOf(state)) is >= 0 and var row
            ? Array.ConvertAll(actions, action => action < 0 ? 0 : behavior._rows[row][action])
            : [];

        double[][] aligned = [.. Enumerable.Range(0, _rows.Length).Select(Aligned)];
        return PolicyGaps.Find(_rows, aligned, state => aligned[state].Any(chance => chance > 0));
    }

    private double[] Normalized(double[] row, int state) => row.All(chance => chance == 0)
        ? row
        : Probabilities.Normalize(row, row.Length, $"the row of state {_states.LabelOf(state)}");
}
