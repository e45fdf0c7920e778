namespace RGtd.Kernels;

/// <summary>
/// Learners of one variant of a rule, with the code that runs them: one in each lane, or one alone. On a shared stream they
/// must also agree in λ, in the importance form and in their shared fields.
/// </summary>
internal abstract class LaneBank
{
    private readonly int _featureCount;
    private readonly int _streams;
    private readonly NumberBuffer _parking;

    protected LaneBank(KernelPlan plan, int learners, BlockLayout layout)
    {
        Plan = plan;
        Variant = plan.Algorithm.Variant;
        Precision = plan.Algorithm.Precision;
        Width = plan.Width;
        Blocks = (learners + Width - 1) / Width;
        _featureCount = plan.FeatureCount;
        _streams = plan.Shape == KernelShape.OwnStreams ? Blocks * Width : 1;

        _parking = new(2 * Variant.Shape.Coefficients * Width, Precision);
        Store = new(layout, Blocks, Width, Precision, isAlongFeatures: plan.Shape == KernelShape.OneLearner);
    }

    public KernelPlan Plan { get; }

    public Precision Precision { get; }

    public int Width { get; }

    /// <summary>The blocks that run.</summary>
    public int Blocks { get; private set; }

    public BlockStore Store { get; }

    protected RuleVariant Variant { get; }

    protected LaneNorm[] Norms { get; private set; } = [];

    /// <summary>Says what <see cref="Record"/> and the records of <see cref="Run"/> measure.</summary>
    public virtual void Watch(LaneNorm[] norms) => Norms = norms;

    /// <summary>Gives a lane its setting and its memory. Vectors may lack the features that are padding.</summary>
    public virtual void Load(int lane, Algorithm algorithm, FieldValues fields)
    {
        Store.SetTerms(lane, Variant.TermsOf(algorithm));
        Write(lane, fields);
    }

    /// <summary>Copies out one of a lane's vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(int lane, int vector, Span<double> destination)
    {
        BlockStore store = StoreOf(Variant.Vectors[vector]);
        for (int feature = 0; feature < destination.Length; feature++)
        {
            destination[feature] = store.Element(lane, vector, feature);
        }
    }

    public FieldValues Read(int lane)
    {
        double[][] vectors = [.. Variant.Vectors.Select(_ => new double[_featureCount])];
        for (int vector = 0; vector < vectors.Length; vector++)
        {
            Read(lane, vector, vectors[vector]);
        }

        return new(vectors, [.. Variant.Scalars.Select((field, index) => StoreOf(field).Scalar(lane, index))]);
    }

    /// <summary>On a shared stream: gives a lane up, and moves the last one that runs into its place.</summary>
    public virtual void Replace(int lane, int last)
    {
        Store.Copy(last, lane);
        Blocks = (last + Width - 1) / Width;
    }

    /// <summary>Whether a lane has a weight past a limit, or any number that is not finite.</summary>
    /// <remarks>Beside θ, a rule that is not polynomial may keep sums, which need only be finite.</remarks>
    public bool HasDiverged(int lane, double limit) =>
        !IsWithin(lane, limit, Variant.Shape.IsPolynomial ? limit : double.MaxValue);

    /// <summary>
    /// Whether a lane has a number so large that a product may overflow. That spoils θ a step sooner or later, depending on
    /// which zeros the kernel skips, so a run that ends in such a state must count as diverged either way.
    /// </summary>
    public bool IsAboutToOverflow(int lane)
    {
        double largest = Precision == Precision.Single ? 1e32 : 1e290;
        return !IsWithin(lane, largest, largest);
    }

    /// <summary>Measures every lane where its weights lie, and counts that as so many records.</summary>
    public void Record(double count)
    {
        foreach (LaneNorm norm in Norms)
        {
            norm.Measure(firstBlock: 0, Blocks, count);
        }
    }

    /// <param name="stepSizes">α as [row], or as [row][lane] on a shared stream.</param>
    /// <param name="stride">The distance between its rows.</param>
    /// <param name="records">For each step, how many records fall on the weights before it. Empty if none do.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Run(in StepRows rows, ref double stepSizes, int stride, ReadOnlySpan<double> records = default)
    {
        var call = new SweepCall
        {
            State = ref Store.First,
            Features = ref Unsafe.As<double, byte>(ref MemoryMarshal.GetReference(rows.Features)),
            NextFeatures = ref Unsafe.As<double, byte>(ref MemoryMarshal.GetReference(rows.NextFeatures)),
            Columns = ref Unsafe.As<double, byte>(ref rows.Columns.At(default, rows.Offset)),
            ColumnStride = rows.Columns.Capacity,
            StepSizes = ref Unsafe.As<double, byte>(ref stepSizes),
            StepSizeStride = stride,
            FeatureCount = _featureCount,
            NumberBytes = sizeof(double),
            BlockBytes = Store.BlockBytes,
            Streams = _streams,
            Rows = rows.Count,
            Blocks = Blocks,
            Parking = _parking.Address,
        };
        if (Precision == Precision.Single)
        {
            rows.Columns.Singles!.Redirect(ref call, rows.Offset);
        }

        if (records.IsEmpty)
        {
            Learn(in call);
        }
        else
        {
            Learn(in call, records);
        }
    }

    protected abstract void Learn(in SweepCall call);

    /// <summary>Learns in stretches, and measures between them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected virtual void Learn(in SweepCall call, ReadOnlySpan<double> records)
    {
        for (int start = 0, end; start < call.Rows; start = end)
        {
            if (records[start] != 0)
            {
                Record(records[start]);
            }

            int untilNext = records[(start + 1)..(int)call.Rows].IndexOfAnyExcept(0);
            end = untilNext < 0 ? (int)call.Rows : start + 1 + untilNext;
            Learn(call.Slice(start, end - start));
        }
    }

    /// <summary>Where a field is kept.</summary>
    protected virtual BlockStore StoreOf(RuleField field) => Store;

    protected void Write(int lane, FieldValues fields)
    {
        for (int index = 0; index < fields.Scalars.Length; index++)
        {
            StoreOf(Variant.Scalars[index]).SetScalar(lane, index, fields.Scalars[index]);
        }

        for (int vector = 0; vector < fields.Vectors.Length; vector++)
        {
            StoreOf(Variant.Vectors[vector]).SetVector(lane, vector, fields.Vectors[vector]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool IsWithin(int lane, double limitOfWeights, double limitOfOthers)
    {
        bool within = true;
        for (int index = 0; index < Variant.Scalars.Count; index++)
        {
            within &= Math.Abs(StoreOf(Variant.Scalars[index]).Scalar(lane, index)) <= limitOfOthers;
        }

        for (int vector = 0; vector < Variant.Vectors.Count; vector++)
        {
            BlockStore store = StoreOf(Variant.Vectors[vector]);
            double limit = vector == 0 ? limitOfWeights : limitOfOthers;
            for (int feature = 0; feature < _featureCount; feature++)
            {
                within &= Math.Abs(store.Element(lane, vector, feature)) <= limit;
            }
        }

        return within;
    }
}
