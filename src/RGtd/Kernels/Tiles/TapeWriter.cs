namespace RGtd.Kernels;

/// <summary>The operands of a <see cref="TapeWriter{TBody, T}"/>.</summary>
internal ref struct TapeCall
{
    /// <summary>The steps. Their state is the one block that has the shared fields.</summary>
    public SweepCall Steps;

    public nint Tape;
    public TapeLayout Layout;
}

/// <summary>Does what all learners on a stream share, with vectors along the features, and writes it to a tape.</summary>
internal unsafe struct TapeWriter<TBody, T> : ISweep, IKernel<TapeCall>
    where TBody : struct, IRuleBody<T>
    where T : struct, ILanes<T>
{
#pragma warning disable CS0649 // Its methods change it.
    private TBody _body;
#pragma warning restore CS0649
    private FeatureValues<T> _x;
    private void* _block;
    private nint _phi;
    private nint _next;
    private void* _first;
    private void* _second;

    [MethodImpl(AggressiveInlining)]
    public static void Run(in TapeCall operands)
    {
        ref readonly SweepCall call = ref operands.Steps;
        TapeLayout layout = operands.Layout;
        nint tape = operands.Tape;
        fixed (byte* state = &call.State, features = &call.Features, next = &call.NextFeatures, columns = &call.Columns)
        {
            TapeWriter<TBody, T> writer = default;
            writer._block = state;
            ref T block = ref Unsafe.AsRef<T>(state);
            nint featureBytes = call.FeatureCount * call.NumberBytes;
            for (nint row = 0; row < call.Rows; row++, tape += layout.RowBytes)
            {
                var step = new StepNumbers<T>((nint)columns + (row * call.NumberBytes), call.ColumnStride);
                writer._body.StartSharing(in step, ref block);
                writer._body.FinishSharing(in step, ref block);
                writer._body.WriteTape(new(tape, stride: 1));
                if (layout.Vectors > 0)
                {
                    writer._phi = (nint)features + (row * featureBytes);
                    writer._next = (nint)next + (row * featureBytes);
                    writer._first = (void*)(tape + layout.First);
                    writer._second = (void*)(tape + layout.Second);
                    AnySize.EachVector(ref writer, phase: 0, call.FeatureCount, T.Count);
                }
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    public void Visit(int phase, nint index, nint count, int part)
    {
        // Floats are in buffers of ours, which have room to read past a row. Nothing reads the lanes that this spoils.
        int doubles = T.Count * sizeof(double) == Unsafe.SizeOf<T>() ? part : 0;
        FeatureReader<T>.Read<AlongFeatures>(out _x.Phi, in _phi, index, doubles);
        FeatureReader<T>.Read<AlongFeatures>(out _x.Next, in _next, index, doubles);

        ref T block = ref Unsafe.AsRef<T>(_block);
        _body.Recall(ref _x, ref block, index, count);
        _body.Share(ref _x, ref block, index, count, isPartial: false);

        // A rule with one shared vector has the same place for both, so the first goes last.
        Unsafe.Add(ref Unsafe.AsRef<T>(_second), index) = _x.Second;
        Unsafe.Add(ref Unsafe.AsRef<T>(_first), index) = _x.First;
    }
}
