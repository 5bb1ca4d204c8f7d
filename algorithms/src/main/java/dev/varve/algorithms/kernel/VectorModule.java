package dev.varve.algorithms.kernel;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;

/** Finds the vector kernel, which is compiled apart because its module is not in a JVM unless asked for. */
final class VectorModule {
    private static final String NAME = "jdk.incubator.vector";

    /** The scalar kernel where the module is not to be had. */
    static final Kernel KERNEL = load();

    private VectorModule() {}

    private static Kernel load() {
        try {
            if (ModuleLayer.boot().findModule(NAME).isEmpty()) {
                // --add-modules prints a warning at every start. The command's manifest opens this quiet way instead.
                Class.forName("jdk.internal.module.Modules")
                        .getMethod("loadModule", String.class)
                        .invoke(null, NAME);
            }
            return hasFusedMultiplyAdd()
                    ? Class.forName(VectorModule.class.getPackageName() + ".VectorKernel")
                            .asSubclass(Kernel.class)
                            .getDeclaredConstructor()
                            .newInstance()
                    : new ScalarKernel();
        } catch (ReflectiveOperationException | LinkageError | IllegalArgumentException unavailable) {
            return new ScalarKernel();
        }
    }

    /** Without the instruction, a JVM works each one out in {@code BigDecimal}. */
    private static boolean hasFusedMultiplyAdd() {
        return Boolean.parseBoolean(ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
                .getVMOption("UseFMA")
                .getValue());
    }
}
