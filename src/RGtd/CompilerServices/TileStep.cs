using System.ComponentModel;
using System.Runtime.CompilerServices;
using RGtd.Kernels;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace RGtd.CompilerServices;

/// <summary>
/// What all blocks see of one step, and of one feature in it. The tape holds what was worked out once for them all, such as
/// a trace: first its numbers, and then its vectors. For generated code only.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public ref struct TileStep<T>
    where T : struct, ILanes<T>
{
    private readonly ref byte _features;
    private readonly ref byte _nextFeatures;
    private readonly ref byte _columns;
    private readonly ref byte _tape;
    private readonly nint _columnStride;
    private readonly nint _tapedNumbers;
    private readonly nint _blockBytes;
    private nint _feature;

    // The stores of one block would keep the JIT from sharing these loads with the next.
    private T _phi;
    private T _next;
    private T _firstTaped;

    [MethodImpl(AggressiveInlining)]
    internal TileStep(scoped in TileCall call, nint row, nint tapedNumbers, nint blockBytes)
    {
        Count = call.Steps.Count;
        Channels = call.Channels;
        _blockBytes = blockBytes;
        _features = ref T.Element(ref call.Steps.Features, row * Count);
        _nextFeatures = ref T.Element(ref call.Steps.NextFeatures, row * Count);
        _columns = ref T.Element(ref call.Steps.Columns, row);
        _tape = ref T.Element(ref call.Tape, row * call.TapeStride);
        _columnStride = call.Steps.ColumnStride;
        _tapedNumbers = tapedNumbers;
    }

    /// <summary>The number of features.</summary>
    public readonly nint Count { [MethodImpl(AggressiveInlining)] get; }

    /// <summary>The present feature of φ.</summary>
    public readonly T Phi { [MethodImpl(AggressiveInlining)] get => _phi; }

    /// <summary>The present feature of φ′.</summary>
    public readonly T Next { [MethodImpl(AggressiveInlining)] get => _next; }

    /// <summary>The columns that a one-step rule reads.</summary>
    internal readonly Channels Channels { [MethodImpl(AggressiveInlining)] get; }

    /// <summary>Any feature of φ.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly T PhiAt(nint feature) => T.Spread(ref _features, feature);

    /// <summary>Any feature of φ′.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly T NextAt(nint feature) => T.Spread(ref _nextFeatures, feature);

    /// <summary>One of the step's own numbers.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly T Column(StepColumn column) => T.Spread(ref _columns, (nint)column * _columnStride);

    /// <summary>A number of the tape.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly T Number(int index) => T.Spread(ref _tape, index);

    /// <summary>The present feature of a vector of the tape.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly T Vector(int index) => index == 0 ? _firstTaped : T.Spread(ref _tape, Place(index, _feature));

    /// <summary>Writes a number to the tape.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly void WriteNumber(int index, T value) => T.StoreFirst(value, ref _tape, index);

    /// <summary>Writes a feature of a vector to the tape.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly void WriteVector(int index, nint feature, T value) => T.StoreFirst(value, ref _tape, Place(index, feature));

    /// <summary>The same place in the next block.</summary>
    [MethodImpl(AggressiveInlining)]
    internal readonly ref T NextBlock(ref T place) => ref Unsafe.AddByteOffset(ref place, _blockBytes);

    [MethodImpl(AggressiveInlining)]
    internal void MoveTo(nint feature, bool hasTapedVectors)
    {
        _feature = feature;
        _phi = PhiAt(feature);
        _next = NextAt(feature);
        _firstTaped = hasTapedVectors ? T.Spread(ref _tape, Place(0, feature)) : default;
    }

    [MethodImpl(AggressiveInlining)]
    private readonly nint Place(int vector, nint feature) => _tapedNumbers + (vector * Count) + feature;
}
