fdipa_add_test(builder SOURCES builder_test.cpp eigen_test.cpp USES builder LINKS Eigen3::Eigen)
