package dev.varve.algorithms.kernel;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;

/** Loads the vector kernel, which is compiled separately because a JVM lacks its module by default. */
final class VectorModule {
    private static final String NAME = "jdk.incubator.vector";

    /** Falls back to the scalar kernel if the module is unavailable. */
    static final Kernel KERNEL = load();

    private VectorModule() {}

    private static Kernel load() {
        try {
            if (ModuleLayer.boot().findModule(NAME).isEmpty()) {
                // --add-modules prints a warning at every start. The command's manifest allows this silent way.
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

    /** Without this instruction, the JVM emulates each multiply-add with {@code BigDecimal}. */
    private static boolean hasFusedMultiplyAdd() {
        return Boolean.parseBoolean(ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
                .getVMOption("UseFMA")
                .getValue());
    }
}
