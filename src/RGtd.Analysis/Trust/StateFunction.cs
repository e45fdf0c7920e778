using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace RGtd.Analysis;

/// <summary>φ·x for some fixed x, in the states of a log's rows.</summary>
internal sealed class StateFunction
{
    private readonly TransitionLog _log;
    private readonly double[] _weights;

    // The function's value in each state, where the log has state numbers.
    private readonly double[]? _byState;

    public StateFunction(TransitionLog log, Column weights)
    {
        _log = log;
        _weights = [.. weights];
        _byState = log.IsOneHot ? _weights : log.Table?.Select(row => TensorPrimitives.Dot<double>(row, _weights)).ToArray();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Here(LogChunk chunk, int row) =>
        _byState?[chunk.States[row]] ?? TensorPrimitives.Dot(_log.Features(chunk, row), _weights);

    /// <summary>In the next state, where it is 0 after termination.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Next(LogChunk chunk, int row) => chunk.Terminated[row]
        ? 0
        : _byState?[chunk.NextStates[row]] ?? TensorPrimitives.Dot(_log.NextFeatures(chunk, row), _weights);
}
